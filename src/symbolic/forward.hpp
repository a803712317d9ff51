// The search forward from the initial state, which knows of a counter only whether it is 0.
#pragma once

#include "arena.hpp"

namespace shieldsynth::symbolic {

/// The arena's layout must have primes.
class Forward {
 public:
  explicit Forward(Arena& arena);

  /// At least the states to which the legal steps of `steps` that have no breach lead.
  [[nodiscard]] Bdd image(const Bdd& steps) const;
  /// Holds in the initial state, and after each step of `allowed` from a state in which it holds.
  [[nodiscard]] Bdd invariant(const Bdd& allowed) const;

 private:
  [[nodiscard]] std::vector<bdd::Variable> growing_bits(const Bdd& before, const Bdd& after) const;

  const Layout& layout_;
  Conjunction relation_;
  bdd::Substitution from_primes_;
};

}  // namespace shieldsynth::symbolic

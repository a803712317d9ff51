// One round of the search backward, in whichever of two ways has lately been the cheaper.
//
// Putting the next-state functions for the registers needs no more variables, and suits sparse
// diagrams. A relation between the registers and their primes prunes by the rules as it goes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "arena.hpp"

namespace shieldsynth::symbolic {

class Stepper {
 public:
  explicit Stepper(Arena& arena) : arena_(arena), is_related_(arena.layout.variables.size()) {}

  /// The states in which each legal input has an answer that leads into `states`.
  Bdd operator()(const Bdd& states);

 private:
  /// None if it takes more than `steps`. Otherwise this way is taken from now on.
  std::optional<Bdd> attempt(const Bdd& states, bool by_relation, std::uint64_t steps);
  void relate(const std::vector<bdd::Variable>& bits);

  Arena& arena_;
  bool by_relation_ = false;
  std::uint64_t cost_ = 0;
  std::uint64_t next_trial_ = 0;
  Bdd last_target_;  ///< Kept so that a sifting finds an order which suits it too.

  std::vector<bool> is_related_;  ///< By variable: whether the next two cover it.
  bdd::Substitution to_primes_;
  Conjunction relation_;
};

}  // namespace shieldsynth::symbolic

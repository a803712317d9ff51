// Sets of states that read well as words: conjunctions of bits, bounds and differences.
#pragma once

#include <vector>

#include "arena.hpp"

namespace shieldsynth::symbolic {

/// `a <= b + offset`, where a missing register counts as 0. With neither, `bit` is `offset`.
struct Atom {
  const Layout::Register* a = nullptr;
  const Layout::Register* b = nullptr;
  Integer offset = 0;
  bdd::Variable bit = 0;

  /// Whether it says more of a register than that it is, or is not, 0.
  [[nodiscard]] bool is_exact() const;
};

struct Zone {
  std::vector<Atom> atoms;
  Bdd states;
};

/// A large zone that holds `state` and nothing of `avoided`, which must not hold `state`. Only the
/// counters of one of `groups` are compared with each other.
Zone zone_around(const Layout& layout, const bdd::Point& state, const Bdd& avoided,
                 const Groups& groups);

/// The word that is 1 outside the zone.
ir::Id word_against(ir::Builder& builder, const Layout& layout, const std::vector<Atom>& atoms);

Integer number_at(const Layout::Register& held, const bdd::Point& point);

}  // namespace shieldsynth::symbolic

// Leaps over the rounds in which the search backward would only walk along some counters.
//
// If "the deadline is at 1 and the hold at 1 or more" has lost, and then the same at 2 and at 3,
// the guess is that all states lose from which counting both down leads there. A guess is taken
// only once one induction step has shown it: from each of its states the environment can force a
// state that has lost already, or another of the guess in which the counter is less.
#pragma once

#include <optional>

#include "arena.hpp"

namespace shieldsynth::symbolic {

/// The counters on whose values it depends that the states `lost` are not among `winning`. Those
/// that matter together are in one group, and each of `known` is within one. A counter whose top is
/// at most `least_top` is left out.
Groups walking_counters(const Layout& layout, const Bdd& winning, Bdd lost, Groups known,
                        std::uint64_t least_top);

struct Leap {
  Bdd lost;
  /// The steps that neither lead to states lost before nor bring the end nearer.
  Bdd escapes;
};

/// More states of `winning` that lose, guessed from those that have `lately` left it.
std::optional<Leap> leap(Arena& arena, const Bdd& winning, const Bdd& lately,
                         const std::vector<ir::Id>& group);

}  // namespace shieldsynth::symbolic

// The checker's own idea of an output that gives up a goal: the textbook fixpoint of GR(1).
#pragma once

#include "referee.hpp"

namespace shieldsynth::check {

/// The referee of `rules` and of these goals, by index, under all assumptions and promises.
Referee referee_with_goals(const RuleAutomata& automata, const Obligations& rules,
                           const std::vector<std::size_t>& goals);
/// The same with all rules and goals, of which there may be none.
Referee referee_with_goals(const RuleAutomata& automata);

/// The names of a minimal set of rules and goals that cannot be guaranteed. All of them must be
/// such.
std::vector<std::string> conflict_with_goals(const RuleAutomata& automata);

}  // namespace shieldsynth::check

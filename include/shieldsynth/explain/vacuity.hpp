// Warnings about parts of a specification that have no effect, which are mostly slips.
#pragma once

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

/// Signals on which no rule and no assumption depends. Linear in the rules' automata.
void warn_of_unused_signals(const RuleAutomata& specification, Diagnostics& warnings);

/// Waypoints that are never visited, triggers that never fire, and rules that restrict nothing.
/// `minimal` is the composition of the whole specification, and not empty. All the rules warned of
/// can be dropped at once. For n rules this costs about log n compositions, and a few for each
/// warning. Warnings are appended as they are found, so they outlast a limit.
void warn_of_vacuity(const RuleAutomata& specification, const Automaton& minimal,
                     Diagnostics& warnings);

}  // namespace shieldsynth

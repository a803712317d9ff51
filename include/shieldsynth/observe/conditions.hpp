// The preferences or the goals of a specification as an automaton, for the explicit engine.
#pragma once

#include "shieldsynth/observe/observers.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

/// Minimal, and so one state if no condition looks back.
struct UnfoldedConditions {
  /// What the conditions remember of the inputs and of the outputs sent. It allows every letter.
  Automaton memory;
  Lists<Node> conditions;  ///< By state, where each is met.
};

/// In a condition, an output's own variables hold it as the design gave it, and the odd ones after
/// them as it is sent. Throws `Status::limit`.
UnfoldedConditions unfold_preferences(const RuleAutomata& rules);

/// The goals and then the promises, on the outputs as they are sent. Throws `Status::limit`.
UnfoldedConditions unfold_goals(const RuleAutomata& rules);

/// As `observe`, or `observe_as_run`, for the goals and promises alone.
Observers observe_goals(const Specification& specification, const Context& context,
                        bool as_run = false);

}  // namespace shieldsynth

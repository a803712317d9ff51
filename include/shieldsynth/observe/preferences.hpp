// The preferences of a specification as an automaton, for the explicit engine.
#pragma once

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

struct UnfoldedPreferences {
  /// What the preferences remember of the inputs and of the outputs sent. It allows every letter.
  Automaton memory;
  /// By state, where each preference is met. An output's own variables hold it as the design gave
  /// it, and the odd ones after them as it is sent.
  Lists<Node> conditions;
};

/// Minimal, and so one state if no preference looks back. Throws `Status::limit`.
UnfoldedPreferences unfold_preferences(const RuleAutomata& rules);

}  // namespace shieldsynth

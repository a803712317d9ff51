// From rules and assumptions to the one minimal automaton that a shield enforces.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

/// The product of all assumptions, with `kIllegal` for a breach; it allows everything if there are
/// none. Throws `Status::error`, naming the assumptions at fault, if a breach can depend on the
/// same step's output or a history leaves no legal input.
Automaton environment_of(const RuleAutomata& specification);

/// The minimal automaton of the winning region of `base` with `rules` added one at a time; empty if
/// they cannot be guaranteed. `base` is an environment or an earlier result.
Automaton compose(const Alphabet& alphabet, Automaton base,
                  std::span<const CompiledRule* const> rules);

std::vector<const CompiledRule*> all_rules(const RuleAutomata& specification);

/// What a shield still enforces after an assumption is broken.
struct Fallback {
  std::vector<const CompiledRule*> rules;
  Automaton automaton;  ///< Their winning region with no assumption.
};

/// Keeps each rule that, with those kept before, can be guaranteed after every trace of `minimal`.
Fallback fallback_of(const RuleAutomata& specification, const Automaton& minimal);

}  // namespace shieldsynth

// Small sets of rules that account for a fact.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

using RuleSet = std::vector<const CompiledRule*>;

/// The rules of these kinds, in order.
RuleSet rules_of(const RuleAutomata& specification, std::initializer_list<RuleKind> kinds);

/// The assumptions, and that each output's code names a value: what holds whatever is written.
Automaton background_of(const RuleAutomata& specification);

/// A minimal part of `rules`, in their order, whose winning region over `base` has the `property`.
/// All of `rules` must have it, and adding a rule must never lose it. Earlier rules are preferred.
/// Costs one composition for each rule found.
RuleSet minimal_rules(const Alphabet& alphabet, Automaton base,
                      std::span<const CompiledRule* const> rules,
                      const std::function<bool(const Automaton&)>& property);

/// "a, b and c".
std::string rule_names(const RuleSet& rules);

/// Marks the signals on which some transition of the automaton depends.
void mark_signals_read(const Alphabet& alphabet, const Automaton& automaton,
                       std::vector<bool>& read);

/// The shapes of all states, each once.
std::vector<Node> distinct_shapes(const Automaton& automaton);

}  // namespace shieldsynth

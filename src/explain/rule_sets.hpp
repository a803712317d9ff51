// Small sets of rules that account for a fact.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shieldsynth/observe/observers.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

using RuleSet = std::vector<const CompiledRule*>;

/// The rule's kind, but `connected` for the range of a variable: like that of a map, such a rule
/// comes with a declaration, and yet can be impossible to keep.
RuleKind role_of(const Rule& rule, const Specification& specification);

/// The rules with these roles, in order.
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
std::string rule_names(const Specification& specification, std::span<const std::size_t> rules);

/// Says where a rule of a conflict is.
Diagnostic note_at(const Rule& rule);
/// That these `count` rules or goals are a minimal conflict.
std::string unrealizable_text(const std::string& names, std::size_t count);

/// Marks the signals on which some transition of the automaton depends.
void mark_signals_read(const Alphabet& alphabet, const Automaton& automaton,
                       std::vector<bool>& read);

/// By signal: whether one of `words` depends on it, now or later.
std::vector<bool> signals_behind(const Observers& observers, std::span<const ir::Id> words);

/// By code: whether the map's legs lead there from the signal's starting point.
std::vector<bool> reached_by_legs(const Signal& signal);

/// The shapes of all states, each once.
std::vector<Node> distinct_shapes(const Automaton& automaton);

}  // namespace shieldsynth

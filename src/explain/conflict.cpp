#include "shieldsynth/explain/conflict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rule_sets.hpp"
#include "shieldsynth/automata/guard.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/trace/values.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {
namespace {

/// A play of either engine, as it is told.
struct Telling {
  std::vector<Values> rows;
  std::vector<std::uint64_t> lengths;  ///< The steps of each row; none if each has one.
  std::vector<bool> read;              ///< By signal: whether the conflict reads it.
  std::vector<bool> assumed;           ///< Whether an assumption does.
  std::optional<std::size_t> dilemma;  ///< A row.
  bool is_cut_short = false;
  std::string impasses;
};

std::string told(const std::vector<Signal>& signals, std::size_t rules, const Telling& play) {
  Trace table(play.rows.size());
  std::vector<std::string> inputs;
  for (std::size_t index = 0; index < signals.size(); ++index) {
    // An assumption can make the play move an input that the conflict does not read.
    const auto moved = [&](const Values& row) { return !row[index].is_zero(); };
    if (!play.read[index] && !(play.assumed[index] && std::ranges::any_of(play.rows, moved)))
      continue;
    const Signal& signal = signals[index];
    if (!signal.is_output()) inputs.push_back(printable(signal.name));
    std::vector<std::string> values;
    for (const Values& row : play.rows) values.push_back(value_text(signal.type, row[index]));
    if (signal.is_output() && !play.is_cut_short) values.back() = "?";
    table.add_text(signal.name, std::move(values));
  }
  std::vector<std::string> notes(play.rows.size());
  if (play.dilemma) notes[*play.dilemma] = "<- the rules part ways";
  if (!play.is_cut_short) notes.back() = "<- no output is left";
  table.add_text("", std::move(notes));

  return fmt::format(
      "\n{}:\n\n{}{}\nLoosen or drop {}{}.\n",
      inputs.empty() ? "Every run ends in a breach, as this one does"
                     : "The environment wins against any outputs, as it does here",
      table.excerpt(play.lengths), play.impasses, rules == 1 ? "this rule" : "one of these rules",
      inputs.empty() ? ""
                     : ", or if the environment cannot act so, say that in an\nassumption on " +
                           listed(inputs));
}

}  // namespace

RuleSet minimal_conflict(const RuleAutomata& specification) {
  const RuleSet rules = rules_of(specification, {RuleKind::connected, RuleKind::written});
  for (const CompiledRule* rule : rules) {
    if (rule->automaton.empty()) return {rule};
  }
  return minimal_rules(*specification.alphabet, background_of(specification), rules,
                       &Automaton::empty);
}

Diagnostics conflict_diagnostics(const Specification& part, const Conflict& conflict) {
  const Rule& last = part.rules[conflict.rules.back()];
  const auto others = std::span(conflict.rules).first(conflict.rules.size() - 1);
  std::string message = "rule " + in_quotes(last.name);
  if (conflict.allows_nothing) {
    message += " allows nothing at all: its initial state is unsafe";
  } else {
    message += others.empty() ? " cannot be kept"
                              : " cannot be kept together with " + rule_names(part, others);
  }
  Diagnostics diagnostics{{Severity::error, last.where, message}};
  for (const std::size_t index : others) diagnostics.push_back(note_at(part.rules[index]));
  return diagnostics;
}

std::string conflict_text(const Specification& part, const Conflict& conflict) {
  return unrealizable_text(rule_names(part, conflict.rules), conflict.rules.size());
}

std::string play_text(const RuleAutomata& specification, const RuleSet& conflict,
                      const Play& play) {
  if (play.letters.empty()) return "";
  const Alphabet& alphabet = *specification.alphabet;
  Telling telling;
  for (const Letter& letter : play.letters) telling.rows.emplace_back(letter.begin(), letter.end());
  telling.read.resize(alphabet.signals().size());
  telling.assumed = telling.read;
  for (const CompiledRule* rule : conflict)
    mark_signals_read(alphabet, rule->automaton, telling.read);
  for (const CompiledRule& rule : specification.assumptions)
    mark_signals_read(alphabet, rule.automaton, telling.assumed);

  GuardWriter guard(alphabet);
  std::string& text = telling.impasses;
  if (play.dilemma) {
    telling.dilemma = play.dilemma->step;
    text += fmt::format("\nIn step {} every output gives something up:\n", play.dilemma->step + 1);
    for (const auto& [rules, outputs] : play.dilemma->demands) {
      text +=
          fmt::format("  only {} lets it keep {}\n", printable(guard(outputs)), rule_names(rules));
    }
  }
  text += fmt::format("\nIn step {} every output breaks a rule:\n", play.letters.size());
  for (const auto& [rules, outputs] : play.breach.demands) {
    text += fmt::format("  {} allows {}\n", rule_names(rules),
                        outputs == kFalse ? "none" : "only " + printable(guard(outputs)));
  }
  return told(alphabet.signals(), conflict.size(), telling);
}

std::string play_text(const Specification& part, const Observers& observers,
                      const RuleIndices& conflict, const SymbolicPlay& play) {
  Telling telling{.is_cut_short = play.is_cut_short};
  std::uint64_t steps = 0;
  for (const SymbolicPlay::Move& move : play.moves) {
    telling.rows.push_back(move.values);
    telling.lengths.push_back(move.steps);
    steps += move.steps;
  }
  std::vector<ir::Id> breaches;
  for (const std::size_t rule : conflict) breaches.push_back(observers.rules[rule].breach);
  telling.read = signals_behind(observers, breaches);
  breaches.clear();
  for (const Observer& assumption : observers.assumptions) breaches.push_back(assumption.breach);
  telling.assumed = signals_behind(observers, breaches);
  telling.impasses =
      play.is_cut_short
          ? fmt::format("\nThe play goes on past step {}, and the rest is not shown.\n", steps)
          : fmt::format("\nIn step {} every output breaks a rule:\n  {} {}\n", steps,
                        rule_names(part, play.impasse),
                        play.impasse.size() == 1 ? "allows none" : "allow none together");
  return told(part.signals, conflict.size(), telling);
}

}  // namespace shieldsynth

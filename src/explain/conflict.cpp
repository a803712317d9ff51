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

/// The signals that the conflict reads, and the inputs that an assumption makes the play move.
std::vector<bool> signals_shown(const RuleAutomata& specification, const RuleSet& conflict,
                                const Play& play) {
  const Alphabet& alphabet = *specification.alphabet;
  std::vector<bool> shown(alphabet.signals().size());
  for (const CompiledRule* rule : conflict) mark_signals_read(alphabet, rule->automaton, shown);
  std::vector<bool> assumed(shown.size());
  for (const CompiledRule& rule : specification.assumptions)
    mark_signals_read(alphabet, rule.automaton, assumed);
  for (std::size_t signal = 0; signal < shown.size(); ++signal) {
    const auto moved = [&](const Letter& letter) { return letter[signal] != 0; };
    if (assumed[signal] && std::ranges::any_of(play.letters, moved)) shown[signal] = true;
  }
  return shown;
}

std::string play_table(const Alphabet& alphabet, const std::vector<bool>& shown, const Play& play) {
  Trace table(play.letters.size());
  for (std::size_t index = 0; index < shown.size(); ++index) {
    if (!shown[index]) continue;
    const Signal& signal = alphabet.signals()[index];
    std::vector<std::string> values;
    for (const Letter& letter : play.letters)
      values.push_back(value_text(signal.type, letter[index]));
    if (signal.is_output()) values.back() = "?";
    table.add_text(signal.name, std::move(values));
  }
  std::vector<std::string> notes(play.letters.size());
  if (play.dilemma) notes[play.dilemma->step] = "<- the rules part ways";
  notes.back() = "<- no output is left";
  table.add_text("", std::move(notes));
  return table.excerpt();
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

Diagnostics conflict_diagnostics(const RuleSet& conflict) {
  const CompiledRule& last = *conflict.back();
  const RuleSet others(conflict.begin(), conflict.end() - 1);
  std::string message = "rule " + in_quotes(last.name);
  if (last.automaton.empty()) {
    message += " allows nothing at all: its initial state is unsafe";
  } else {
    message +=
        others.empty() ? " cannot be kept" : " cannot be kept together with " + rule_names(others);
  }
  Diagnostics diagnostics{{Severity::error, last.where, message}};
  for (const CompiledRule* rule : others) {
    diagnostics.push_back(
        {Severity::note, rule->where,
         fmt::format("rule {} {} here", in_quotes(rule->name),
                     rule->kind == RuleKind::written ? "is" : "comes with the output")});
  }
  return diagnostics;
}

std::string conflict_text(const RuleSet& conflict) {
  if (conflict.size() == 1) {
    return fmt::format("Unrealizable: {} cannot be kept, even on its own.\n", rule_names(conflict));
  }
  return fmt::format(
      "Unrealizable: {} cannot be kept together.\nWithout any one of them, the rest of them can.\n",
      rule_names(conflict));
}

std::string play_text(const RuleAutomata& specification, const RuleSet& conflict,
                      const Play& play) {
  if (play.letters.empty()) return "";
  const Alphabet& alphabet = *specification.alphabet;
  const std::vector<bool> shown = signals_shown(specification, conflict, play);
  std::vector<std::string> inputs;
  for (std::size_t signal = 0; signal < alphabet.input_count(); ++signal) {
    if (shown[signal]) inputs.push_back(printable(alphabet.signals()[signal].name));
  }
  std::string text = inputs.empty()
                         ? "\nEvery run ends in a breach, as this one does:\n\n"
                         : "\nThe environment wins against any outputs, as it does here:\n\n";
  text += play_table(alphabet, shown, play);

  GuardWriter guard(alphabet);
  if (play.dilemma) {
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
  text +=
      fmt::format("\nLoosen or drop {}", conflict.size() == 1 ? "this rule" : "one of these rules");
  if (inputs.empty()) return text + ".\n";
  return text +
         fmt::format(", or if the environment cannot act so, say that in an\nassumption on {}.\n",
                     listed(inputs));
}

}  // namespace shieldsynth

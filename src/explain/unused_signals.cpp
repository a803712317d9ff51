#include <fmt/format.h>

#include <set>
#include <string_view>

#include "rule_sets.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/explain/vacuity.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

std::optional<std::vector<bool>> signals_read(const RuleAutomata& part) {
  const Alphabet& alphabet = *part.alphabet;
  std::vector<bool> read(alphabet.signals().size());
  for (const CompiledRule* rule : rules_of(part, {RuleKind::connected, RuleKind::written})) {
    if (rule->automaton.empty()) return std::nullopt;
    mark_signals_read(alphabet, rule->automaton, read);
  }
  for (const CompiledRule& rule : part.assumptions)
    mark_signals_read(alphabet, rule.automaton, read);
  return read;
}

std::vector<bool> signals_read(const Specification& part, const Observers& observers) {
  std::vector<ir::Id> breaches;
  for (std::size_t rule = 0; rule < part.rules.size(); ++rule) {
    if (role_of(part.rules[rule], part) != RuleKind::valid_codes)
      breaches.push_back(observers.rules[rule].breach);
  }
  for (const Observer& assumption : observers.assumptions) breaches.push_back(assumption.breach);
  return signals_behind(observers, breaches);
}

void warn_of_unused_signals(const Specification& whole, std::span<const PartReads> parts,
                            Diagnostics& warnings) {
  std::set<std::string_view> used;
  for (const auto& [part, read] : parts) {
    for (std::size_t i = 0; i < read->size(); ++i) {
      if ((*read)[i]) used.insert(part->signals[i].name);
    }
  }
  for (const FaultLatch& latch : whole.latches) {
    if (latch.until) used.insert(*latch.until);
  }
  std::set<std::string_view> preferred;
  for (const Preference& preference : whole.preferences) add_names(preference.condition, preferred);
  for (const auto* goals : {&whole.goals, &whole.promises}) {
    for (const Goal& goal : *goals) add_names(goal.met, preferred);
  }
  for (auto variable = whole.variables.rbegin(); variable != whole.variables.rend(); ++variable) {
    if (preferred.contains(variable->signal.name)) add_names(variable->value, preferred);
  }
  for (const Signal& signal : whole.signals) {
    if (!signal.type.real || (!used.contains(signal.name) && !preferred.contains(signal.name)))
      continue;
    // The first of a group of real inputs stands for them all.
    used.insert(signal.type.real->group.begin(), signal.type.real->group.end());
  }
  for (const Signal& signal : whole.signals) {
    if (used.contains(signal.name) || preferred.contains(signal.name)) continue;
    warnings.push_back(
        {Severity::warning, signal.where,
         fmt::format("the {} {} is unused: no rule or assumption depends on it",
                     signal.is_output() ? "output" : "input", in_quotes(signal.name))});
  }
}

}  // namespace shieldsynth

#include "advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {

Error with_advice(const Error& limit, const RuleAutomata& specification, Kind kind) {
  constexpr std::size_t kMostRulesNamed = 3;
  std::vector<const CompiledRule*> rules = all_rules(specification);
  for (const CompiledRule& assumption : specification.assumptions) rules.push_back(&assumption);
  std::ranges::stable_sort(rules, std::greater{},
                           [](const CompiledRule* rule) { return rule->automaton.size(); });
  rules.resize(std::min(rules.size(), kMostRulesNamed));

  Diagnostics diagnostics = limit.diagnostics();
  for (const CompiledRule* rule : rules) {
    if (rule->automaton.size() < 2) break;
    diagnostics.push_back(
        {Severity::note, rule->where,
         fmt::format("{} has {}, and the states of all rules multiply", in_quotes(rule->name),
                     counted(rule->automaton.size(), "state"))});
  }
  const bool monitor_at_fault =
      kind != Kind::permissive && specification.alphabet->context().stage() != "product";
  diagnostics.push_back(
      {Severity::note,
       {},
       fmt::format(
           "try {}shorter deadlines, narrower signals, a shield each for rules that share no "
           "output, or a higher --timeout or --max-memory",
           monitor_at_fault ? "--kind permissive, which needs no monitor; or " : "")});
  return {Status::limit, diagnostics};
}

}  // namespace shieldsynth

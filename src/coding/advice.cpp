#include "advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/translate/growth.hpp"

namespace shieldsynth {
namespace {

/// A rule with no more states than this cannot be made much smaller.
constexpr std::size_t kFewStates = 4;

enum class Cause : std::uint8_t { vehicles, deadlines, delays, past, automata, rules, assumptions };

struct Share {
  double bits = 0;  ///< Of the product's states.
  std::size_t count = 0;
};

Cause cause_of(const CompiledRule& rule, bool assumed) {
  const Growth growth = growth_of(rule);
  if (growth.flies) return Cause::vehicles;
  if (rule.automaton.size() <= kFewStates) return assumed ? Cause::assumptions : Cause::rules;
  if (growth.delay > 1) return Cause::delays;
  if (growth.deadline > 1) return Cause::deadlines;
  return growth.recalled.empty() ? Cause::automata : Cause::past;
}

std::string remedy(Cause cause, std::size_t count) {
  switch (cause) {
    case Cause::vehicles:
      return count == 1 ? "a map with fewer waypoints"
                        : fmt::format("fewer than {} vehicles, whose places multiply", count);
    case Cause::deadlines:
      return "shorter deadlines";
    case Cause::delays:
      return "a smaller n in 'next[n]'";
    case Cause::past:
      return "narrower signals under 'prev'";
    case Cause::automata:
      return "rules with fewer states";
    default:
      return fmt::format("fewer {}s that remember something (there are {})",
                         cause == Cause::rules ? "rule" : "assumption", count);
  }
}

/// A remedy for each cause behind at least a fifth of the state's bits.
std::vector<std::string> remedies_for(const RuleAutomata& specification) {
  std::map<Cause, Share> shares;
  double bits = 0;
  for (const auto* list : {&specification.rules, &specification.assumptions}) {
    for (const CompiledRule& rule : *list) {
      if (rule.automaton.size() < 2) continue;
      Share& share = shares[cause_of(rule, list == &specification.assumptions)];
      share.bits += std::log2(rule.automaton.size());
      ++share.count;
      bits += std::log2(rule.automaton.size());
    }
  }
  std::vector<std::string> remedies;
  for (const auto& [cause, share] : shares) {
    if (5 * share.bits >= bits) remedies.push_back(remedy(cause, share.count));
  }
  if (remedies.empty()) {
    remedies.push_back(fmt::format("fewer or narrower signals (they have {})",
                                   counted(specification.alphabet->order().size(), "bit")));
  }
  return remedies;
}

}  // namespace

Error with_advice(const Error& limit, const RuleAutomata& specification) {
  constexpr std::size_t kMostRulesNamed = 3;
  std::vector<const CompiledRule*> rules = all_rules(specification);
  for (const CompiledRule& assumption : specification.assumptions) rules.push_back(&assumption);
  std::ranges::stable_sort(rules, std::greater{},
                           [](const CompiledRule* rule) { return rule->automaton.size(); });
  rules.resize(std::min(rules.size(), kMostRulesNamed));

  Diagnostics diagnostics = limit.diagnostics();
  for (const CompiledRule* rule : rules) {
    if (rule->automaton.size() <= kFewStates) break;
    diagnostics.push_back(
        {Severity::note, rule->where,
         fmt::format("{} has {}, and the states of all rules multiply", in_quotes(rule->name),
                     counted(rule->automaton.size(), "state"))});
  }
  std::vector<std::string> remedies = remedies_for(specification);
  if (specification.alphabet->context().overrun()) {
    remedies.emplace_back("a higher --timeout or --max-memory");
  }
  diagnostics.push_back({Severity::note, {}, fmt::format("try {}", fmt::join(remedies, ", or "))});
  return {Status::limit, diagnostics};
}

}  // namespace shieldsynth

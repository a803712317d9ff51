#include "page_games.hpp"

#include <cstddef>
#include <deque>
#include <utility>

namespace shieldsynth {

RulesInForce rules_in_force(const Specification& part, const std::set<std::string>* only) {
  RulesInForce found;
  for (std::size_t i = 0; i < part.rules.size(); ++i) {
    if (only != nullptr && !only->contains(part.rules[i].name)) continue;
    (part.rules[i].kind == RuleKind::written ? found.written : found.base).push_back(i);
  }
  return found;
}

void for_each_game(const RuleIndices& written,
                   const std::function<bool(const RuleIndices&)>& solve) {
  constexpr std::size_t kMostJointGames = 57;  // All sets of two or more out of six rules.
  std::deque<RuleIndices> solved;
  if (!written.empty() && solve({})) solved.emplace_back();
  for (std::size_t joint = 0; !solved.empty(); solved.pop_front()) {
    for (const std::size_t rule : written) {
      RuleIndices rules = solved.front();
      if (!rules.empty() && rule <= rules.back()) continue;
      if (!rules.empty() && ++joint > kMostJointGames) return;
      rules.push_back(rule);
      if (solve(rules)) solved.push_back(std::move(rules));
    }
  }
}

}  // namespace shieldsynth

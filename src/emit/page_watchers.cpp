#include "page_watchers.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "automata_watchers.hpp"
#include "observer_watchers.hpp"
#include "page_games.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

// Each is shared out among the distinct parts.
constexpr std::size_t kMostWatcherBytes = 4'000'000;
constexpr std::size_t kMostProductStates = 1'000'000;
constexpr std::uint64_t kMostGameEffort = 20'000'000;

Json tracker_json(const Shield& shield, const ShieldPart& part, std::size_t shares,
                  const Context& context) {
  WatcherList list(kMostWatcherBytes / shares);
  Json tracker;
  const auto add_games = [&](auto& watchers) {
    if (part.engine == Engine::pairwise) {
      tracker["pairwise"] = true;
      tracker["games"] = Json::array();
      return;
    }
    tracker["games"] = watchers.games(rules_in_force(part.specification, nullptr), true);
    // A part that assumes nothing keeps all its rules, and has the same games.
    if (part.specification.assumptions.empty()) return;
    const std::set<std::string> lasting(shield.fallback.begin(), shield.fallback.end());
    tracker["fallback"] = watchers.games(rules_in_force(part.specification, &lasting), false);
  };
  if (part.tables) {
    AutomataWatchers watchers(*part.tables, list, kMostProductStates / shares);
    tracker["assumptions"] = watchers.questions(part.tables->specification.assumptions);
    tracker["rules"] = watchers.questions(part.tables->specification.rules);
    if (shield.kind != Kind::permissive && shield.parts.size() > 1)
      tracker["wrong"] = watchers.question(part.tables->minimal);
    add_games(watchers);
  } else {
    ObserverWatchers watchers(part, list, kMostGameEffort / shares, context);
    tracker["assumptions"] = watchers.assumptions();
    tracker["rules"] = watchers.rules();
    tracker["foreseen"] = watchers.foreseen();
    add_games(watchers);
  }
  tracker["symbolic"] = !part.tables;
  tracker["watchers"] = std::move(list).finish();
  return tracker;
}

}  // namespace

void add_watchers(Json& data, const Shield& shield, const Context& context) {
  const auto names = [](const auto& list) {
    Json found = Json::array();
    for (const auto& one : list) found.push_back(one.name);
    return found;
  };
  const std::vector<std::size_t> models = models_of(shield.parts, &ShieldPart::specification);
  std::vector<std::size_t> distinct = models;
  sort_unique(distinct);
  data["parts"] = data["trackers"] = Json::array();
  for (std::size_t i = 0; i < shield.parts.size(); ++i) {
    const ShieldPart& part = shield.parts[i];
    const Specification& own = part.specification;
    const auto tracker = std::ranges::lower_bound(distinct, models[i]) - distinct.begin();
    data["parts"].push_back({{"signals", names(own.signals)},
                             {"rules", names(own.rules)},
                             {"assumptions", names(own.assumptions)},
                             {"goals", names(own.goals)},
                             {"preferences", names(own.preferences)},
                             {"states", part.figures ? Json(part.figures->states) : Json()},
                             {"tracker", tracker}});
  }
  for (const std::size_t model : distinct)
    data["trackers"].push_back(tracker_json(shield, shield.parts[model], distinct.size(), context));
}

}  // namespace shieldsynth

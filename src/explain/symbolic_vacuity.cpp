// The vacuity of a symbolic part.
#include <algorithm>

#include "rule_sets.hpp"
#include "shieldsynth/explain/vacuity.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {
namespace {

/// As bdd.hpp counts it.
constexpr std::uint64_t kVacuityEffort = 6'000'000;

void find_unvisited(const Specification& part, const Observers& observers, RuleGames& games,
                    const Context& context, Vacuity& found) {
  constexpr std::size_t kMostSearches = 32;
  std::size_t searches = 0;
  for (std::size_t signal = part.input_count(); signal < part.signals.size(); ++signal) {
    const Signal& output = part.signals[signal];
    if (!output.type.map) continue;
    const std::vector<ir::Id> excluded{games.gives_up(games.all_rules()), games.illegal()};
    ir::Builder builder(games.module());
    const std::vector<bool> has_way = reached_by_legs(output);
    std::vector<bool> is_seen(has_way.size());
    Vacuity::Unvisited unvisited{signal};
    // From the last, since the way to a far waypoint shows the nearer ones too.
    for (auto code = static_cast<Code>(has_way.size()); code-- > 0;) {
      if (is_seen[code] || output.from == code) continue;
      TraceSearch search{TraceSearch::Outcome::impossible};
      if (has_way[code]) {
        const ir::Id there = builder.is_value(observers.sent[signal], code);
        search = ++searches > kMostSearches ? TraceSearch()
                                            : shortest_trace(builder.module(), there, excluded,
                                                             kVacuityEffort / 8, context);
      }
      for (const Values& step : search.trace) is_seen.at(step[signal].word()) = true;
      if (search.outcome == TraceSearch::Outcome::undecided) unvisited.is_complete = false;
      if (search.outcome == TraceSearch::Outcome::impossible) unvisited.waypoints.push_back(code);
    }
    std::ranges::reverse(unvisited.waypoints);
    found.unvisited.push_back(std::move(unvisited));
  }
}

}  // namespace

void find_vacuity(const Specification& part, const Observers& observers, RuleGames& games,
                  const Context& context, Vacuity& found) {
  std::vector<ir::Id> spare_codes;
  for (std::size_t rule = 0; rule < part.rules.size(); ++rule) {
    if (role_of(part.rules[rule], part) == RuleKind::valid_codes)
      spare_codes.push_back(observers.rules[rule].breach);
  }
  const auto cause_of = [&](ir::Id word, const RuleIndices& rules) -> Vacuity::Cause {
    if (!rules.empty()) return rules;
    if (part.assumptions.empty() ||
        shortest_trace(observers.module, word, spare_codes, kVacuityEffort / 8, context).outcome ==
            TraceSearch::Outcome::impossible) {
      return std::nullopt;
    }
    return rules;
  };
  const SymbolicVacuity plain = games.vacuity(kVacuityEffort);
  found.unchecked = plain.unchecked;
  for (const auto& dead : plain.dead_triggers) {
    const ir::Id fires = observers.rules[dead.rule].triggers[dead.trigger];
    found.dead_triggers.push_back({dead.rule, dead.trigger, cause_of(fires, dead.cause)});
  }
  for (const auto& idle : plain.idle_rules) {
    found.idle_rules.push_back(
        {idle.rule, cause_of(observers.rules[idle.rule].breach, idle.cause)});
  }
  games.allow(kVacuityEffort);
  find_unvisited(part, observers, games, context, found);
}

}  // namespace shieldsynth

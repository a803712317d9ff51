#include "cut_mission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMostCutLegsNamed = 4;

bool has_way_round(Leg leg, const Map& map, const std::set<Leg>& mission) {
  std::set<Code> seen{leg.from};
  for (std::vector<Code> pending{leg.from}; !pending.empty() && !seen.contains(leg.to);) {
    const Code from = pending.back();
    pending.pop_back();
    for (const Code to : map.legs[from]) {
      if (mission.contains({from, to}) || mission.contains({to, from})) continue;
      if (seen.insert(to).second) pending.push_back(to);
    }
  }
  return seen.contains(leg.to);
}

std::string cut_text(const Map& map, const std::vector<std::size_t>& zones,
                     const std::vector<const Course*>& courses) {
  std::vector<std::string> names;
  names.reserve(zones.size());
  for (const std::size_t zone : zones) names.push_back(in_quotes(map.zones[zone].name));
  std::vector<std::string> legs;
  legs.reserve(courses.size());
  for (const Course* course : courses) {
    legs.push_back(fmt::format("from {} to {}", in_quotes(map.waypoints[course->leg.from]),
                               in_quotes(map.waypoints[course->leg.to])));
  }
  return fmt::format(
      "keeping {} {} drops the mission's {} {}, so it cannot be flown in its order; change the "
      "mission, or add legs to the map that lead round",
      map.zones[zones[0]].keep == Keep::in ? "in" : "out of", listed(names),
      courses.size() == 1 ? "leg" : "legs", some_listed(legs, kMostCutLegsNamed));
}

}  // namespace

void warn_of_cut_mission(const Map& map, const Drops& drops, Chart& chart) {
  std::set<Leg> mission;
  std::vector<const Course*> in_order;
  for (const Course& course : chart.courses()) {
    if (course.line == Course::kNoLine || !chart.lines()[course.line].of_mission) continue;
    if (mission.insert(course.leg).second) in_order.push_back(&course);
  }
  std::map<std::size_t, std::vector<const Course*>> cut;  // By keep.
  for (const Course* course : in_order) {
    chart.context().check();
    const auto found = std::ranges::lower_bound(map.dropped, course->leg);
    if (found == map.dropped.end() || *found != course->leg) continue;
    if (has_way_round(course->leg, map, mission)) continue;
    const auto at = static_cast<std::size_t>(found - map.dropped.begin());
    cut[drops.causes[at]].push_back(course);
  }
  for (const auto& [keep, courses] : cut) {
    chart.warn(chart.lines()[courses[0]->line].origin, cut_text(map, drops.keeps[keep], courses));
  }
}

}  // namespace shieldsynth

#include "shieldsynth/signals/map_ways.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "shieldsynth/base/name_key.hpp"

namespace shieldsynth {

const Zone* find_zone(const Map& map, std::string_view name) {
  const auto found = std::ranges::find(map.zones, name_key(name),
                                       [](const Zone& zone) { return name_key(zone.name); });
  return found == map.zones.end() ? nullptr : &*found;
}

std::vector<Code> next_waypoints(const Map& map, Code from) {
  std::vector<Code> ends = map.legs[from];
  if (ends.empty() || !std::ranges::binary_search(map.kept_out, from)) {
    ends.insert(std::ranges::lower_bound(ends, from), from);
  }
  return ends;
}

std::vector<Code> first_waypoints(const Map& map) {
  std::vector<Code> allowed;
  for (Code code = 0; code < map.waypoints.size(); ++code) {
    if (!std::ranges::binary_search(map.kept_out, code)) allowed.push_back(code);
  }
  return allowed;
}

std::vector<Leg> all_legs(const Map& map) {
  std::vector<Leg> legs;
  for (Code from = 0; from < map.legs.size(); ++from) {
    for (const Code to : map.legs[from]) legs.push_back({from, to});
  }
  const auto dropped = legs.insert(legs.end(), map.dropped.begin(), map.dropped.end());
  std::inplace_merge(legs.begin(), dropped, legs.end());
  return legs;
}

std::int64_t leg_length(const Map& map, Code from, Code to) {
  if (from == to) return 0;
  const Leg leg{from, to};
  const auto found =
      std::ranges::lower_bound(map.lengths, leg, {}, &std::pair<Leg, std::int64_t>::first);
  return found != map.lengths.end() && found->first == leg ? found->second : 1;
}

std::vector<std::optional<std::int64_t>> distances_to(const Map& map,
                                                      std::span<const Code> targets) {
  std::vector<std::vector<Code>> before(map.legs.size());
  for (Code from = 0; from < map.legs.size(); ++from) {
    for (const Code to : map.legs[from]) before[to].push_back(from);
  }
  using Way = std::pair<std::int64_t, Code>;
  std::priority_queue<Way, std::vector<Way>, std::greater<>> ways;
  for (const Code target : targets) ways.emplace(0, target);
  std::vector<std::optional<std::int64_t>> distances(map.legs.size());
  while (!ways.empty()) {
    const auto [distance, here] = ways.top();
    ways.pop();
    if (distances[here]) continue;
    distances[here] = distance;
    for (const Code from : before[here]) {
      if (!distances[from]) ways.emplace(distance + leg_length(map, from, here), from);
    }
  }
  return distances;
}

}  // namespace shieldsynth

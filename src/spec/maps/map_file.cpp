#include "map_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "edge_list.hpp"
#include "geojson.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::optional<std::int64_t> number_in_name(std::string_view name) {
  std::int32_t number = 0;
  std::from_chars(name.data(), name.data() + name.size(), number);
  if (std::to_string(number) != name) return std::nullopt;
  return number;
}

Map recoded(Map map, const std::vector<Code>& code_of, std::size_t count) {
  Map result{std::move(map.name)};
  result.waypoints.resize(count);
  result.legs.resize(count);
  if (map.positions.size() == count) result.positions.resize(count);
  for (std::size_t from = 0; from < code_of.size(); ++from) {
    result.waypoints[code_of[from]] = std::move(map.waypoints[from]);
    for (const Code to : map.legs[from]) result.legs[code_of[from]].push_back(code_of[to]);
    if (!result.positions.empty()) result.positions[code_of[from]] = map.positions[from];
  }
  result.zones = std::move(map.zones);
  for (Zone& zone : result.zones) {
    for (Code& waypoint : zone.waypoints) waypoint = code_of[waypoint];
  }
  return result;
}

Map read_map_file(const Source& source, const Context& context, Diagnostics& warnings) {
  if (source.text.size() > kMaxMapFileBytes) {
    throw Error(Status::limit,
                "the file is larger than a map's limit of " + format_bytes(kMaxMapFileBytes),
                {source.name});
  }
  const std::string_view text = trimmed(source.text);
  if (text.starts_with('<')) {
    throw Error(Status::error, "a map is GeoJSON or CSV; convert KML or GPX to GeoJSON first",
                source.locate(text.substr(0, 1)));
  }
  Map map = text.starts_with('{') || text.starts_with('[')
                ? read_geojson(source, context, warnings)
                : read_edge_list(source, context, warnings);
  if (map.waypoints.empty()) {
    throw Error(Status::error, "the map has no waypoints", source.locate(0));
  }
  std::vector<std::pair<std::int64_t, Code>> by_number;
  for (const std::string& name : map.waypoints) {
    const std::optional<std::int64_t> number = number_in_name(name);
    if (!number) return map;
    by_number.emplace_back(*number, by_number.size());
  }
  std::ranges::sort(by_number);
  std::vector<Code> code_of(by_number.size());
  for (Code code = 0; code < code_of.size(); ++code) code_of[by_number[code].second] = code;
  return recoded(std::move(map), code_of, code_of.size());
}

}  // namespace shieldsynth

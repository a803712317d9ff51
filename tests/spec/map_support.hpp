// What the tests of maps share.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <vector>

#include "language_support.hpp"
#include "shieldsynth/signals/map_ways.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

struct MapReading {
  Map map;
  std::string warnings;

  /// Each waypoint with the ends of its legs, then each zone with its waypoints.
  [[nodiscard]] std::string outline() const {
    std::vector<std::string> parts;
    const auto add = [&](std::string part, const std::vector<Code>& codes) {
      for (const Code code : codes) part += " " + map.waypoints[code];
      parts.push_back(part);
    };
    for (Code from = 0; from < map.legs.size(); ++from)
      add(map.waypoints[from] + ":", map.legs[from]);
    for (const Zone& zone : map.zones) add(zone.name + " =", zone.waypoints);
    return fmt::format("{}", fmt::join(parts, "; "));
  }

  [[nodiscard]] Code code(const std::string& name) const {
    const auto found = std::ranges::find(map.waypoints, name);
    REQUIRE(found != map.waypoints.end());
    return static_cast<Code>(found - map.waypoints.begin());
  }

  [[nodiscard]] std::int64_t length(const std::string& from, const std::string& to) const {
    return leg_length(map, code(from), code(to));
  }
};

/// Reads the contents as the files `places`, `places2` and so on. `rest` follows their names.
inline MapReading map_from_files(const std::vector<std::string>& contents,
                                 const std::string& rest = "") {
  const Scratch scratch;
  std::vector<std::string> names;
  std::vector<std::string> paths{scratch.path("spec")};
  for (const std::string& content : contents) {
    const std::string name = names.empty() ? "places" : fmt::format("places{}", names.size() + 1);
    paths.push_back(scratch.write(name, content));
    names.push_back('"' + name + '"');
  }
  scratch.write("spec", fmt::format("output loc : m\nmap m {}{} {}", names.empty() ? "" : "from ",
                                    fmt::join(names, ", "), rest));
  Diagnostics warnings;
  const Specification specification = load_specification({paths[0]}, {}, Context(), warnings);
  CHECK(specification.files == paths);
  return {*specification.signals[0].type.map, summarized(warnings)};
}

inline MapReading map_from(const std::string& content, const std::string& rest = "") {
  return map_from_files({content}, rest);
}

inline MapReading map_of_block(const std::string& lines) {
  return map_from_files({}, "{\n" + lines + "\n}");
}

inline std::string map_refusal(const std::string& content, const std::string& rest = "") {
  return refusal_of([&] { map_from(content, rest); });
}

inline std::string geo(const std::string& type, const std::string& coordinates,
                       const std::string& properties = "") {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": {}}}}})",
      properties, type, coordinates);
}

inline std::string geo_point(const std::string& name, const std::string& position) {
  return geo("Point", position, R"("name": ")" + name + '"');
}

/// Feature `n`, from 0, is on line `n + 2`.
inline std::string geo_file(const std::vector<std::string>& features) {
  return fmt::format("{{\"type\": \"FeatureCollection\", \"features\": [\n{}]}}",
                     fmt::join(features, ",\n"));
}

}  // namespace shieldsynth::test

#include "map_file.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "edge_list.hpp"
#include "geojson.hpp"
#include "kml.hpp"
#include "lines.hpp"
#include "plan.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"
#include "waypoint_file.hpp"

namespace shieldsynth {
namespace {

/// Gives back the features of a format that has them, and adds any other to the chart.
std::vector<GeoFeature> read_map_file(const Source& source, Chart& chart) {
  if (source.text.size() > kMaxMapFileBytes) {
    throw Error(Status::limit,
                "the file is larger than a map's limit of " + format_bytes(kMaxMapFileBytes),
                {source.name});
  }
  if (trimmed(source.text).starts_with('<')) return read_kml(source, chart);
  if (starts_as_json(source.text)) {
    const JsonFile file(source, chart.context());
    if (!is_plan(file)) return read_geojson(file, chart);
    read_plan(file, chart);
  } else if (source.text.find("\"FeatureCollection\"") != std::string::npos) {
    Origin{&source}.fail("this is neither JSON nor a comment; remove what stands before the '{'");
  } else if (!read_waypoint_file(source, chart)) {
    read_edge_list(source, chart);
  }
  return {};
}

void sort_if_numbered(Chart& chart) {
  std::vector<std::int64_t> numbers;
  for (const Waypoint& waypoint : chart.waypoints()) {
    const std::optional<std::int64_t> number = number_in_name(waypoint.name);
    if (!number || !std::in_range<std::int32_t>(*number)) return;
    numbers.push_back(*number);
  }
  std::ranges::sort(numbers);
  std::vector<std::string> names;
  names.reserve(numbers.size());
  for (const std::int64_t number : numbers) names.push_back(std::to_string(number));
  chart.reorder(names);
}

}  // namespace

void read_map_files(std::span<const Source> sources, Chart& chart) {
  std::vector<GeoFeature> all;
  for (const Source& source : sources) {
    std::vector<GeoFeature> features = read_map_file(source, chart);
    add_points_and_polygons(features, chart);
    std::ranges::move(features, std::back_inserter(all));
  }
  add_lines(std::move(all), chart);
  sort_if_numbered(chart);
}

}  // namespace shieldsynth

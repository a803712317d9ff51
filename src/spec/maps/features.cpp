#include "features.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

using GeoJson = nlohmann::json;

/// The JSON library keeps no places, so this finds where each element of the top-level `features`
/// starts. It also refuses a nesting that no map has.
std::vector<std::size_t> feature_offsets(const Source& source) {
  constexpr int kMaxDepth = 64;
  const std::string_view text = source.text;
  std::vector<std::size_t> offsets;
  std::string_view key;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') {
      const std::size_t start = ++at;
      while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
      if (depth == 1) key = text.substr(start, at - start);
    }
    if ((c == '{' || c == '[') && ++depth > kMaxDepth) {
      throw Error(Status::limit,
                  fmt::format("the nesting is deeper than the limit of {}", kMaxDepth),
                  source.locate(at));
    }
    if (c == '}' || c == ']') --depth;
    if ((c == '[' || c == ',') && depth == 2 && key == "features") {
      offsets.push_back(text.find_first_not_of(" \t\n", at + 1));
    }
  }
  return offsets;
}

GeoJson parse_geojson_text(const Source& source) {
  const auto cause = [](std::string_view what, std::string_view after) {
    return "this is not JSON: " + printable(what.substr(what.find(after) + after.size(), 120));
  };
  try {
    return GeoJson::parse(source.text);
  } catch (const GeoJson::parse_error& error) {
    throw Error(Status::error, cause(error.what(), ": "),
                source.locate(std::max<std::size_t>(error.byte, 1) - 1));
  } catch (const GeoJson::exception& error) {
    throw Error(Status::error, cause(error.what(), "] "), {source.name});
  }
}

/// Null if `object` is no object or lacks the member.
const GeoJson& member_of(const GeoJson& object, const char* key) {
  static const GeoJson kNothing;
  const auto found = object.find(key);
  return found == object.end() ? kNothing : *found;
}

std::string scalar_text(const GeoJson& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "" : value.dump();
}

class FeatureParser {
 public:
  FeatureParser(const Source& source, std::size_t offset) : source_(source), feature_{offset} {}

  GeoFeature parse(const GeoJson& json) && {
    if (member_of(json, "type") != "Feature") fail("expected an object of the type 'Feature'");
    if (const GeoJson& shape = member_of(json, "geometry"); !shape.is_null()) geometry(shape);
    const GeoJson& properties = member_of(json, "properties");
    if (properties.is_object()) read_properties(properties);
    if (feature_.name.empty()) feature_.name = waypoint_name(scalar_text(member_of(json, "id")));
    return std::move(feature_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw Error(Status::error, message, source_.locate(feature_.offset));
  }

  void read_properties(const GeoJson& properties) {
    for (const std::string_view wanted : {"name", "title", "label", "zone", "id"}) {
      for (const auto& property : properties.items()) {
        const bool fits = wanted != "zone" || feature_.points.empty();
        if (feature_.name.empty() && fits && equal_ignoring_case(property.key(), wanted)) {
          feature_.name = waypoint_name(scalar_text(property.value()));
        }
      }
    }
    for (const auto& property : properties.items()) {
      if (feature_.lines.empty()) continue;
      if (!tells_way(property.key())) {
        if (hints_at_way(property.key())) feature_.ignored_way = property.key();
        continue;
      }
      const std::string value = scalar_text(property.value());
      const std::optional<Way> way = way_of(property.key(), value);
      if (!way) fail(unknown_way(property.key(), value));
      if (*way != Way::both) feature_.way = *way;
    }
  }

  void geometry(const GeoJson& shape) {
    const std::string type = scalar_text(member_of(shape, "type"));
    if (type == "GeometryCollection") {
      for (const GeoJson& part : list(member_of(shape, "geometries"), 0, "a list of geometries")) {
        geometry(part);
      }
    } else if (type.starts_with("Multi")) {
      for (const GeoJson& part :
           list(member_of(shape, "coordinates"), 0, "a list of coordinates")) {
        simple_geometry(type.substr(5), part);
      }
    } else {
      simple_geometry(type, member_of(shape, "coordinates"));
    }
  }

  void simple_geometry(const std::string& type, const GeoJson& coordinates) {
    if (type == "Point") {
      feature_.points.push_back(position(coordinates));
    } else if (type == "LineString") {
      std::vector<GeoPosition>& line = feature_.lines.emplace_back();
      for (const GeoJson& corner : list(coordinates, 2, "a line of two or more positions")) {
        line.push_back(position(corner));
      }
    } else if (type == "Polygon") {
      std::vector<Polygon::Ring> rings;
      for (const GeoJson& corners : list(coordinates, 1, "a polygon of one or more rings")) {
        Polygon::Ring& ring = rings.emplace_back();
        for (const GeoJson& corner : list(corners, 3, "a ring with three or more corners")) {
          ring.push_back(position(corner).point);
        }
      }
      feature_.polygons.emplace_back(std::move(rings));
    } else {
      fail(fmt::format("{} is no type of geometry", in_quotes(type)));
    }
  }

  const GeoJson& list(const GeoJson& json, std::size_t least, const char* what) const {
    if (!json.is_array() || json.size() < least) {
      fail(fmt::format("this feature needs {}, not {}", what, in_quotes(json.dump())));
    }
    return json;
  }

  [[nodiscard]] GeoPosition position(const GeoJson& json) const {
    constexpr double kFarthest = 1e15;
    const auto number = [&](std::size_t axis) {
      if (!json.is_array() || json.size() <= axis || !json[axis].is_number() ||
          std::abs(json[axis].get<double>()) > kFarthest) {
        fail("this feature needs a position [longitude, latitude], not " + in_quotes(json.dump()));
      }
      return json[axis].get<double>();
    };
    return {{number(0), number(1)}, json.size() > 2 && !json[2].is_null() ? number(2) : 0};
  }

  const Source& source_;
  GeoFeature feature_;
};

}  // namespace

std::vector<GeoFeature> parse_features(const Source& source, const Context& context) {
  constexpr std::size_t kTreeBytesPerByte = 10;
  const std::vector<std::size_t> offsets = feature_offsets(source);
  context.reserve(source.text.size() * kTreeBytesPerByte);
  const GeoJson root = parse_geojson_text(source);
  const std::size_t start = source.text.find_first_of("{[");
  if (member_of(root, "type") == "Feature") return {FeatureParser(source, start).parse(root)};
  const GeoJson& list = member_of(root, "features");
  if (member_of(root, "type") != "FeatureCollection" || !list.is_array()) {
    throw Error(Status::error, "expected a GeoJSON 'FeatureCollection' with a list of 'features'",
                source.locate(start));
  }
  std::vector<GeoFeature> features;
  for (const GeoJson& json : list) {
    context.check();
    const std::size_t offset = offsets.size() == list.size() ? offsets[features.size()] : start;
    features.push_back(FeatureParser(source, offset).parse(json));
  }
  return features;
}

}  // namespace shieldsynth

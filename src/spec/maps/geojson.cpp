#include "geojson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

using GeoJson = nlohmann::json;

/// The code in a `crs` such as `urn:ogc:def:crs:EPSG::32633`, or 0.
int epsg_code(const GeoJson& crs) {
  const GeoJson& properties = member_of(crs, "properties");
  const std::string name =
      scalar_text(member_of(properties, "name")) + scalar_text(member_of(properties, "code"));
  int code = 0;
  if (name.find("CRS") != std::string::npos) return code;
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  std::from_chars(name.data() + digits, name.data() + name.size(), code);
  return code;
}

/// The zones of UTM on the common datums, and the national grids that are most used.
bool is_in_metres(int epsg) {
  constexpr std::array<std::pair<int, int>, 17> kRanges{{{2056, 2056},
                                                         {2154, 2154},
                                                         {2193, 2193},
                                                         {3006, 3006},
                                                         {3035, 3035},
                                                         {3067, 3067},
                                                         {7846, 7859},
                                                         {21781, 21781},
                                                         {25828, 25838},
                                                         {26901, 26923},
                                                         {27700, 27700},
                                                         {28348, 28358},
                                                         {28992, 28992},
                                                         {31370, 31370},
                                                         {31466, 31469},
                                                         {32601, 32660},
                                                         {32701, 32760}}};
  return std::ranges::any_of(
      kRanges, [&](const auto& range) { return epsg >= range.first && epsg <= range.second; });
}

class GeoJsonReader {
 public:
  GeoJsonReader(const JsonFile& file, Chart& chart)
      : file_(file), chart_(chart), properties_(chart) {}

  std::vector<GeoFeature> read() && {
    const GeoJson& root = file_.root();
    const GeoJson& list = member_of(root, "features");
    if (member_of(root, "type") == "Feature") {
      add_feature(root, file_.start());
    } else if (member_of(root, "type") == "FeatureCollection" && list.is_array()) {
      const std::vector<Origin> origins = file_.origins(list, "features", 1, file_.start());
      for (std::size_t at = 0; at < list.size(); ++at) add_feature(list[at], origins[at]);
    } else if (root.contains("coordinates") || root.contains("geometries")) {
      feature_.origin = file_.start();
      geometry(root);
      features_.push_back(std::move(feature_));
    } else {
      file_.start().fail(
          "expected a GeoJSON 'FeatureCollection' with a list of 'features', or a QGroundControl "
          "plan");
    }
    if (extent_) choose_surface(*extent_, epsg_code(member_of(root, "crs")));
    return std::move(features_);
  }

 private:
  void choose_surface(const Box& extent, int epsg) {
    const Origin start = file_.start();
    if (epsg == 3857 || epsg == 900913 || epsg == 3785 || epsg == 102100) {
      return chart_.lay_on({Surface::Kind::mercator, 1}, start);
    }
    if (is_in_metres(epsg)) return chart_.lay_on({Surface::Kind::plane, 1, epsg}, start);
    if (is_on_earth(extent.least) && is_on_earth(extent.greatest)) {
      return chart_.lay_on({}, start);
    }
    // Small numbers may be of any unit, or degrees in the wrong order: a metre would be too coarse.
    const bool is_small =
        std::max({-extent.least.x, -extent.least.y, extent.greatest.x, extent.greatest.y}) < 10'000;
    chart_.lay_on({Surface::Kind::plane, is_small ? Surface().snap : 1, epsg}, start);
    if (!chart_.uses().metres) return;
    chart_.warn(
        start,
        "the coordinates are no [longitude, latitude], nor of a system whose unit is known, "
        "so they are taken as metres");
  }

  void add_feature(const GeoJson& json, const Origin& origin) {
    chart_.context().check();
    feature_ = {origin};
    if (member_of(json, "type") != "Feature")
      origin.fail("expected an object of the type 'Feature'");
    if (const GeoJson& shape = member_of(json, "geometry"); !shape.is_null()) geometry(shape);
    Properties properties;
    if (const GeoJson& given = member_of(json, "properties"); given.is_object()) {
      for (const auto& property : given.items()) {
        properties.emplace_back(property.key(), scalar_text(property.value()));
      }
    }
    properties_.read(feature_, properties, scalar_text(member_of(json, "id")));
    features_.push_back(std::move(feature_));
  }

  void geometry(const GeoJson& shape) {
    const std::string type = scalar_text(member_of(shape, "type"));
    if (type == "GeometryCollection") {
      for (const GeoJson& part : list(member_of(shape, "geometries"), 0, "a list of geometries")) {
        if (!part.is_null()) geometry(part);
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
    if (!is_among(type, " Point LineString Polygon ")) {
      feature_.origin.fail(fmt::format("{} is no type of geometry", in_quotes(type)));
    }
    // RFC 7946, 3.1: a geometry with no coordinates may be taken as none.
    if (coordinates.is_array() && coordinates.empty()) return;
    if (type == "Point") {
      feature_.points.push_back(position(coordinates));
    } else if (type == "LineString") {
      GeoLine& line = feature_.lines.emplace_back();
      for (const GeoJson& corner : list(coordinates, 2, "a line of two or more positions")) {
        line.push_back(position(corner));
      }
    } else {
      Rings& rings = feature_.polygons.emplace_back();
      for (const GeoJson& corners : list(coordinates, 1, "a polygon of one or more rings")) {
        Ring& ring = rings.emplace_back();
        for (const GeoJson& corner : list(corners, 3, "a ring with three or more corners")) {
          ring.push_back(position(corner).point);
        }
      }
    }
  }

  const GeoJson& list(const GeoJson& json, std::size_t least, const char* what) const {
    if (!json.is_array() || json.size() < least) {
      feature_.origin.fail(
          fmt::format("this feature needs {}, not {}", what, in_quotes(json.dump())));
    }
    return json;
  }

  GeoPosition position(const GeoJson& json) {
    constexpr double kFarthest = 1e12;
    const auto number = [&](std::size_t axis) {
      if (!json.is_array() || json.size() <= axis || !json[axis].is_number() ||
          std::abs(json[axis].get<double>()) > kFarthest) {
        feature_.origin.fail("this feature needs a position [longitude, latitude], not " +
                             in_quotes(json.dump()));
      }
      return json[axis].get<double>();
    };
    GeoPosition read{{number(0), number(1)}};
    if (json.size() > 2 && !json[2].is_null()) read.altitude = number(2);
    const Box box{read.point, read.point};
    extent_ = extent_.value_or(box).joined(box);
    return read;
  }

  const JsonFile& file_;
  Chart& chart_;
  PropertyReader properties_;
  GeoFeature feature_;
  std::vector<GeoFeature> features_;
  std::optional<Box> extent_;
};

}  // namespace

std::vector<GeoFeature> read_geojson(const JsonFile& file, Chart& chart) {
  return GeoJsonReader(file, chart).read();
}

}  // namespace shieldsynth

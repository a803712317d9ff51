#include "kml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include <pugixml.hpp>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

/// Without the prefix of its namespace.
std::string_view tag_of(pugi::xml_node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children_of(pugi::xml_node node, std::string_view tag) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : node) {
    if (tag_of(child) == tag) found.push_back(child);
  }
  return found;
}

/// A comment or a CDATA section may cut it in pieces.
std::string text_of(pugi::xml_node node) {
  std::string text;
  for (const pugi::xml_node child : node) text += child.value();
  return std::string(trimmed(text));
}

std::string text_of(pugi::xml_node node, std::string_view tag) {
  const std::vector<pugi::xml_node> found = children_of(node, tag);
  return found.empty() ? "" : text_of(found[0]);
}

/// The tuples of a `coordinates` element. People put spaces beside the commas too.
std::vector<std::string> tuples_in(const std::string& text) {
  std::vector<std::string> tuples;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (tuples.empty() || (!word.starts_with(',') && !tuples.back().ends_with(','))) {
      tuples.emplace_back();
    }
    tuples.back() += word;
  }
  return tuples;
}

class KmlReader {
 public:
  KmlReader(const Source& source, Chart& chart)
      : source_(source), chart_(chart), properties_(chart) {}

  std::vector<GeoFeature> read() && {
    constexpr std::size_t kTreeBytesPerByte = 16;
    chart_.context().reserve(source_.text.size() * kTreeBytesPerByte);
    pugi::xml_document document;
    const pugi::xml_parse_result result = document.load_buffer(
        source_.text.data(), source_.text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
      Origin{&source_, static_cast<std::size_t>(result.offset)}.fail(
          fmt::format("this is not XML: {}", result.description()));
    }
    const pugi::xml_node root = document.document_element();
    if (!is_among(tag_of(root), " kml Document Folder Placemark ")) {
      origin_of(root).fail(fmt::format("expected 'kml', not {}; convert the file to KML or GeoJSON",
                                       in_quotes(root.name())));
    }
    chart_.lay_on({}, origin_of(root));
    read_container(document, 0);
    return std::move(features_);
  }

 private:
  [[nodiscard]] Origin origin_of(pugi::xml_node node) const {
    return {&source_,
            static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 1) - 1)};
  }

  void read_container(pugi::xml_node container, int depth) {
    origin_of(container).check_nesting(depth);
    for (const pugi::xml_node child : container) {
      const std::string_view tag = tag_of(child);
      if (tag == "Placemark") read_placemark(child);
      if (tag == "kml" || tag == "Document" || tag == "Folder") read_container(child, depth + 1);
      if (tag == "NetworkLink") {
        origin_of(child).fail(
            "a 'NetworkLink' is not followed; save what it links to, and name that file too");
      }
    }
  }

  void read_placemark(pugi::xml_node placemark) {
    chart_.context().check();
    GeoFeature feature{origin_of(placemark)};
    read_geometries(placemark, feature, 0);
    Properties properties{{"name", text_of(placemark, "name")}};
    for (const pugi::xml_node extended : children_of(placemark, "ExtendedData")) {
      for (const pugi::xml_node data : children_of(extended, "Data")) {
        properties.emplace_back(data.attribute("name").value(), text_of(data, "value"));
      }
      for (const pugi::xml_node schema : children_of(extended, "SchemaData")) {
        for (const pugi::xml_node data : children_of(schema, "SimpleData")) {
          properties.emplace_back(data.attribute("name").value(), text_of(data));
        }
      }
    }
    for (const auto& [key, value] : properties) {
      if (!is_utf8(key) || !is_utf8(value)) feature.origin.fail("a '&#...;' here is no character");
    }
    properties_.read(
        feature, properties,
        is_utf8(placemark.attribute("id").value()) ? placemark.attribute("id").value() : "");
    features_.push_back(std::move(feature));
  }

  void read_geometries(pugi::xml_node parent, GeoFeature& feature, int depth) const {
    origin_of(parent).check_nesting(depth);
    for (const pugi::xml_node node : parent) {
      const std::string_view tag = tag_of(node);
      if (tag == "MultiGeometry" || tag == "MultiTrack") {
        read_geometries(node, feature, depth + 1);
      } else if (tag == "Point") {
        const GeoLine positions = line_of(node, 1);
        feature.points.insert(feature.points.end(), positions.begin(), positions.end());
      } else if (tag == "LineString" || tag == "LinearRing" || tag == "Track") {
        if (GeoLine line = line_of(node, 2); !line.empty())
          feature.lines.push_back(std::move(line));
      } else if (tag == "Polygon") {
        feature.polygons.push_back(polygon_of(node));
      } else if (tag == "Model") {
        origin_of(node).fail("the ground that a 'Model' covers is not known; draw it as a polygon");
      }
    }
  }

  [[nodiscard]] Rings polygon_of(pugi::xml_node polygon) const {
    Rings rings;
    const auto add_rings = [&](std::string_view tag) {
      for (const pugi::xml_node boundary : children_of(polygon, tag)) {
        for (const pugi::xml_node node : children_of(boundary, "LinearRing")) {
          Ring ring;
          for (const GeoPosition& corner : line_of(node, 3)) {
            const Point last = !ring.empty()   ? ring.back()
                               : rings.empty() ? corner.point
                                               : rings[0][0];
            ring.push_back(Surface().beside(corner.point, last));
          }
          if (!ring.empty()) rings.push_back(std::move(ring));
        }
      }
    };
    add_rings("outerBoundaryIs");
    if (rings.size() != 1) {
      origin_of(polygon).fail("a polygon needs one 'outerBoundaryIs' with a 'LinearRing'");
    }
    add_rings("innerBoundaryIs");
    return rings;
  }

  /// No positions, or at least `least`. Each stretch goes the short way round.
  [[nodiscard]] GeoLine line_of(pugi::xml_node node, std::size_t least) const {
    std::vector<std::string> tuples = tuples_in(text_of(node, "coordinates"));
    for (const pugi::xml_node coord : children_of(node, "coord")) {
      if (const std::vector<std::string> parts = tuples_in(text_of(coord)); !parts.empty()) {
        tuples.push_back(fmt::format("{}", fmt::join(parts, ",")));
      }
    }
    GeoLine line;
    for (const std::string& tuple : tuples) {
      GeoPosition position = position_of(tuple, origin_of(node));
      if (!line.empty()) position.point = Surface().beside(position.point, line.back().point);
      line.push_back(position);
    }
    if (!line.empty() && line.size() < least) {
      origin_of(node).fail(
          fmt::format("a {} needs at least {} positions", in_quotes(tag_of(node)), least));
    }
    return line;
  }

  static GeoPosition position_of(const std::string& tuple, const Origin& origin) {
    std::vector<double> numbers;
    bool is_sound = true;
    std::istringstream parts(tuple);
    for (std::string part; std::getline(parts, part, ',');) {
      const std::optional<double> number = decimal_number(part);
      is_sound = is_sound && number;
      numbers.push_back(number.value_or(0));
    }
    if (!is_sound || numbers.size() < 2 || numbers.size() > 3 ||
        !is_on_earth({numbers[0], numbers[1]})) {
      origin.fail("expected 'longitude,latitude' or 'longitude,latitude,altitude', not " +
                  in_quotes(tuple));
    }
    return {{numbers[0], numbers[1]},
            numbers.size() == 3 ? std::optional(numbers[2]) : std::nullopt};
  }

  const Source& source_;
  Chart& chart_;
  PropertyReader properties_;
  std::vector<GeoFeature> features_;
};

}  // namespace

std::vector<GeoFeature> read_kml(const Source& source, Chart& chart) {
  return KmlReader(source, chart).read();
}

}  // namespace shieldsynth

#include "map_parser.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <span>

#include "block.hpp"
#include "expression_parser.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::array<std::string_view, 3> kMapWords{"waypoints", "zone", "keep"};

/// A length is that of each leg of the chain since the length before it.
void parse_legs(Cursor& cursor, MapSyntax& map) {
  std::vector<Expression> from = parse_list(cursor);
  std::size_t measured = map.legs.size();
  do {
    if (!cursor.at("--") && !cursor.at("->")) cursor.fail_expected("'--' or '->'");
    const Span mark = cursor.take();
    map.legs.push_back({mark, std::move(from), parse_list(cursor)});
    from = map.legs.back().to;
    if (cursor.accept("length")) {
      const Expression length = parse_values(cursor);
      while (measured < map.legs.size()) map.legs[measured++].length = length;
    }
  } while (!cursor.at_line_end() && !cursor.at("}"));
}

ZoneSyntax parse_zone(Cursor& cursor) {
  ZoneSyntax zone{cursor.expect_name("the zone's name")};
  cursor.expect("=");
  zone.waypoints = parse_list(cursor);
  if (zone.waypoints.size() == 1 && cursor.accept("around")) {
    zone.radius = std::move(zone.waypoints[0]);
    zone.waypoints = parse_list(cursor);
  }
  return zone;
}

KeepSyntax parse_keep(Cursor& cursor) {
  if (!cursor.at("in") && !cursor.at("out")) cursor.fail_expected("'out' or 'in'");
  KeepSyntax keep{cursor.take()};
  do {
    if (!keep.zones.empty()) cursor.go_on();
    keep.zones.push_back(cursor.expect_name("a zone's name"));
  } while (cursor.accept(","));
  return keep;
}

void parse_map_line(Cursor& cursor, MapSyntax& map) {
  const Span first = cursor.token().text;
  const Token second = cursor.following();
  const bool is_leg = second.text == "--" || second.text == "->" || second.text == ",";
  const bool has_words = second.kind == TokenKind::word || second.kind == TokenKind::quoted;
  if (!is_leg && cursor.accept("waypoints")) {
    for (Expression& item : parse_list(cursor)) map.waypoints.push_back(std::move(item));
  } else if (!is_leg && cursor.accept("zone")) {
    map.zones.push_back(parse_zone(cursor));
  } else if (has_words && cursor.accept("keep")) {
    map.keeps.push_back(parse_keep(cursor));
  } else if (const std::string hint =
                 did_you_mean(first, std::span(kMapWords).first(has_words ? 3 : 2));
             !is_leg && !hint.empty()) {
    cursor.reporter().fail(first,
                           fmt::format("unknown word {} in a map{}", in_quotes(first), hint));
  } else {
    parse_legs(cursor, map);
  }
}

}  // namespace

void refuse_map_file(const Source& source, Span first) {
  const std::filesystem::path path(source.name);
  const std::string extension = in_capitals(path.extension().string());
  std::string_view format;
  if (first == "{") format = extension == ".PLAN" ? "mission" : "GeoJSON";
  if (first == "<") format = "KML";
  if (first == "QGC") format = "mission";
  if (extension == ".CSV") format = "CSV";
  if (format.empty()) return;
  throw Error(Status::error,
              fmt::format("this is no specification; a {} map is read by a line such as 'map site "
                          "from \"{}\"'",
                          format, printable(path.filename().string())),
              source.locate(first));
}

MapSyntax parse_map(Cursor& cursor) {
  MapSyntax map{cursor.expect_name("the map's name")};
  for (bool more = cursor.accept("from"); more; more = cursor.accept(",")) {
    if (!map.files.empty()) cursor.go_on();
    if (!cursor.at(TokenKind::quoted)) cursor.fail_expected("a file's name in double quotes");
    map.files.push_back(cursor.expect_name("a file's name"));
  }
  if (map.files.empty() || !cursor.at_line_end()) {
    parse_block(cursor, [&] { parse_map_line(cursor, map); });
  }
  return map;
}

}  // namespace shieldsynth::language

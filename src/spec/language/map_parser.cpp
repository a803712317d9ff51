#include "map_parser.hpp"

#include <fmt/format.h>

#include <array>

#include "block.hpp"
#include "expression_parser.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::array<std::string_view, 2> kMapWords{"waypoints", "zone"};

void parse_legs(Cursor& cursor, MapSyntax& map) {
  std::vector<Expression> from = parse_list(cursor);
  do {
    if (!cursor.at("--") && !cursor.at("->")) cursor.fail_expected("'--' or '->'");
    const Span mark = cursor.take();
    map.legs.push_back({mark, std::move(from), parse_list(cursor)});
    from = map.legs.back().to;
  } while (!cursor.at_line_end() && !cursor.at("}"));
}

void parse_map_line(Cursor& cursor, MapSyntax& map) {
  const Span first = cursor.token().text;
  const Span second = cursor.following().text;
  const bool is_leg = second == "--" || second == "->" || second == ",";
  if (!is_leg && cursor.accept("waypoints")) {
    for (Expression& item : parse_list(cursor)) map.waypoints.push_back(std::move(item));
  } else if (!is_leg && cursor.accept("zone")) {
    ZoneSyntax zone{cursor.expect_name("the zone's name")};
    cursor.expect("=");
    zone.waypoints = parse_list(cursor);
    map.zones.push_back(std::move(zone));
  } else if (const std::string hint = did_you_mean(first, kMapWords); !is_leg && !hint.empty()) {
    cursor.reporter().fail(first,
                           fmt::format("unknown word {} in a map{}", in_quotes(first), hint));
  } else {
    parse_legs(cursor, map);
  }
}

}  // namespace

MapSyntax parse_map(Cursor& cursor) {
  MapSyntax map{cursor.expect_name("the map's name")};
  if (cursor.accept("from")) {
    if (!cursor.at(TokenKind::quoted)) cursor.fail_expected("a file's name in double quotes");
    map.files.push_back(cursor.expect_name("a file's name"));
  }
  if (map.files.empty() || !cursor.at_line_end())
    parse_block(cursor, [&] { parse_map_line(cursor, map); });
  return map;
}

}  // namespace shieldsynth::language

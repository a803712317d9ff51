#include "map_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "../maps/finished_map.hpp"
#include "../maps/map_file.hpp"
#include "lexer.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

/// Maps are built before any rule is read, so this goes by the words of the files.
MapUses uses_of_maps(std::span<const Source* const> sources, const Context& context) {
  MapUses uses;
  for (const Source* source : sources) {
    context.check();
    Span rest = source->text;
    Span last;
    for (Token token = first_token(rest); token.kind != TokenKind::text_end;
         token = first_token(rest)) {
      rest.remove_prefix(cover(rest, token.text).size());
      if (token.kind == TokenKind::line_end) continue;
      if (token.text == "(" && (last == "leg" || last == "distance")) uses.metres = true;
      if (last == "crosses" && (token.kind == TokenKind::word || token.kind == TokenKind::quoted)) {
        uses.crossed.insert(name_key(unquoted(token.text)));
      }
      last = token.text;
    }
  }
  return uses;
}

class MapBuilder {
 public:
  MapBuilder(const MapSyntax& syntax, const Source& source, Constants& constants,
             Reporter& reporter, const Context& context)
      : syntax_(syntax),
        source_(source),
        constants_(constants),
        reporter_(reporter),
        chart_(uses_of_maps(reporter.sources(), context), context, reporter.warnings()),
        waypoints_("waypoint", constants, reporter) {}

  DeclaredMap build() && {
    for (const Expression& item : syntax_.waypoints) waypoints_.declare(item);
    if (!syntax_.files.empty()) read_files();
    if (waypoints_.names().empty()) {
      reporter_.fail(syntax_.name, "the map needs a line such as 'waypoints 1..15'");
    }
    chart_.reorder(waypoints_.names());
    for (const LegSyntax& legs : syntax_.legs) add_legs(legs);
    for (const ZoneSyntax& zone : syntax_.zones) attempt([&] { add_zone(zone); });
    for (const KeepSyntax& keep : syntax_.keeps) attempt([&] { add_keep(keep); });
    std::shared_ptr<const Map> map;
    reporting([&] {
      map = std::make_shared<const Map>(
          finished_map(std::string(unquoted(syntax_.name)), chart_, origin_of(syntax_.name)));
    });
    return {std::move(map), std::move(waypoints_)};
  }

 private:
  [[nodiscard]] Origin origin_of(Span place) const {
    return {&source_, static_cast<std::size_t>(place.data() - source_.text.data())};
  }

  /// Reports the error that `step` throws, with where its file is named, and abandons the
  /// statement.
  template <class Step>
  void reporting(const Step& step) {
    try {
      step();
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      Diagnostics problems = error.diagnostics();
      const auto file = std::ranges::find(syntax_.files, problems.at(0).where.file,
                                          [&](Span name) { return map_path(name, source_); });
      if (file != syntax_.files.end()) {
        problems.push_back({Severity::note, reporter_.locate(*file), "the map is read here"});
      }
      reporter_.report(std::move(problems));
      throw Abandoned{};
    }
  }

  /// Where the statement lists the waypoints too, its order is the coding.
  void read_files() {
    const Span first = syntax_.files[0];
    if (syntax_.files.size() > kMaxMapFiles) origin_of(first).refuse("files", kMaxMapFiles);
    reporting([&] {
      for (const Span name : syntax_.files) {
        files_.push_back(read_source(map_path(name, source_), chart_.context()));
      }
      read_map_files(files_, chart_);
      if (chart_.waypoints().empty()) Origin{files_.data()}.fail("the map has no waypoints");
    });
    for (const Waypoint& waypoint : chart_.waypoints()) {
      if (!syntax_.waypoints.empty() && !waypoints_.find(waypoint.name)) {
        reporter_.fail(first, fmt::format("the file has the waypoint {}, which 'waypoints' does "
                                          "not list",
                                          in_quotes(waypoint.name)));
      }
      waypoints_.add(waypoint.name, first);
    }
  }

  /// An unknown waypoint is reported and left out, so that the rules can still be looked at.
  std::vector<Code> codes(const std::vector<Expression>& items) {
    std::vector<Code> all;
    for (const Expression& item : items) {
      chart_.context().check();
      attempt([&] {
        const std::vector<Code> more = waypoints_.codes(item);
        all.insert(all.end(), more.begin(), more.end());
      });
      if (all.size() > 2 * kMaxWaypoints) sort_unique(all);
    }
    return all;
  }

  void add_legs(const LegSyntax& legs) {
    Course course{.both_ways = legs.mark == "--"};
    if (legs.length) {
      attempt([&] { course.metres = metres(*legs.length, "length", 0, kMaxLegMetres); });
      course.authority = Authority::block;
    }
    const std::vector<Code> starts = codes(legs.from);
    const std::vector<Code> ends = codes(legs.to);
    if (starts.size() * ends.size() > kMaxLegs) origin_of(legs.mark).refuse("legs", kMaxLegs);
    for (const Code from : starts) {
      for (const Code to : ends) {
        course.leg = {from, to};
        chart_.add_course(course, origin_of(legs.mark));
      }
    }
  }

  double metres(const Expression& written, std::string_view what, std::int64_t least,
                std::int64_t most) {
    const Integer number = constants_.number(written);
    if (number < least || number > most) {
      reporter_.fail(written.text, fmt::format("a {} is from {} to {} metres, not {}", what, least,
                                               most, number));
    }
    return static_cast<double>(number);
  }

  void add_zone(const ZoneSyntax& zone) {
    const std::string name(unquoted(zone.name));
    if (chart_.find_area(name)) {
      reporter_.fail(zone.name, fmt::format("the map has a zone {} already", in_quotes(name)));
    }
    const Origin origin = origin_of(zone.name);
    const std::size_t area = chart_.add_area(name, origin);
    if (!zone.radius) return chart_.list_in(area, codes(zone.waypoints));
    const double radius = metres(*zone.radius, "radius", 1, kMaxRadiusMetres);
    for (const Code code : codes(zone.waypoints)) {
      const Waypoint& centre = chart_.waypoints()[code];
      if (!centre.position) {
        reporter_.fail(zone.radius->text,
                       fmt::format("a circle needs coordinates, and the waypoint {} has none",
                                   in_quotes(centre.name)));
      }
      reporting([&] { chart_.add_circle(area, centre.position.value(), radius, origin); });
    }
  }

  void add_keep(const KeepSyntax& keep) {
    std::vector<std::size_t> areas;
    for (const Span zone : keep.zones) {
      // A constant may stand for the name.
      const std::string name = constants_.value({.text = zone, .mark = zone}).text();
      const std::optional<std::size_t> area = chart_.find_area(name);
      if (!area) fail_unknown_zone(zone, name);
      areas.push_back(*area);
    }
    reporting([&] {
      chart_.keep(keep.side == "in" ? Keep::in : Keep::out, areas, origin_of(keep.side));
    });
  }

  [[noreturn]] void fail_unknown_zone(Span place, const std::string& name) const {
    if (waypoints_.find(name)) {
      reporter_.fail(place, fmt::format("{} is a waypoint, not a zone; put it in one, as in 'zone "
                                        "closed = {}'",
                                        in_quotes(name), printable(place)));
    }
    std::vector<std::string_view> known;
    for (const Area& area : chart_.areas()) known.push_back(area.name);
    reporter_.fail(place,
                   fmt::format("unknown zone {}{}", in_quotes(name), did_you_mean(name, known)));
  }

  const MapSyntax& syntax_;
  const Source& source_;
  Constants& constants_;
  Reporter& reporter_;
  std::vector<Source> files_;
  Chart chart_;
  ValueNames waypoints_;
};

}  // namespace

std::string map_path(Span name, const Source& source) {
  const std::filesystem::path path =
      std::filesystem::path(source.name).parent_path() / unquoted(name);
  return path == "-" ? "./-" : path.string();
}

DeclaredMap build_map(const MapSyntax& syntax, const Source& source, Constants& constants,
                      Reporter& reporter, const Context& context) {
  return MapBuilder(syntax, source, constants, reporter, context).build();
}

}  // namespace shieldsynth::language

#include "map_builder.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "../maps/map_file.hpp"
#include "lexer.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

class MapBuilder {
 public:
  MapBuilder(const MapSyntax& syntax, Constants& constants, Reporter& reporter,
             const Context& context)
      : syntax_(syntax),
        reporter_(reporter),
        context_(context),
        waypoints_("waypoint", constants, reporter) {}

  DeclaredMap build(const Source& source) && {
    for (const Expression& item : syntax_.waypoints) waypoints_.declare(item);
    for (const Span file : syntax_.files) adopt(read_file(file, source), file);
    if (waypoints_.names().empty()) {
      reporter_.fail(syntax_.name, "the map needs a line such as 'waypoints 1..15'");
    }
    map_.name = unquoted(syntax_.name);
    map_.waypoints = waypoints_.names();
    map_.legs.resize(map_.waypoints.size());
    for (const LegSyntax& legs : syntax_.legs) add_legs(legs);
    for (const ZoneSyntax& zone : syntax_.zones) attempt([&] { add_zone(zone); });
    for (Code from = 0; from < map_.legs.size(); ++from) {
      sort_unique(map_.legs[from]);
      std::erase(map_.legs[from], from);
    }
    for (Zone& zone : map_.zones) sort_unique(zone.waypoints);
    return {std::make_shared<const Map>(std::move(map_)), std::move(waypoints_)};
  }

 private:
  Map read_file(Span name, const Source& source) {
    try {
      return read_map_file(read_source(map_path(name, source), context_), context_,
                           reporter_.warnings());
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      Diagnostics problems = error.diagnostics();
      problems.push_back({Severity::note, reporter_.locate(name), "the map is read here"});
      reporter_.report(std::move(problems));
      throw Abandoned{};
    }
  }

  /// Takes over a file's map. Where the statement lists the waypoints too, its order is the coding.
  void adopt(Map file, Span place) {
    std::vector<Code> code_of;
    for (const std::string& name : file.waypoints) {
      if (!syntax_.waypoints.empty() && !waypoints_.find(name)) {
        reporter_.fail(place, fmt::format("the file has the waypoint {}, which 'waypoints' does "
                                          "not list",
                                          in_quotes(name)));
      }
      code_of.push_back(waypoints_.add(name, place));
    }
    for (const std::vector<Code>& ends : file.legs) legs_ += ends.size();
    map_ = recoded(std::move(file), code_of, waypoints_.names().size());
  }

  /// An unknown waypoint is reported and left out, so that the rules can still be looked at.
  std::vector<Code> codes(const std::vector<Expression>& items) {
    std::vector<Code> all;
    for (const Expression& item : items) {
      context_.check();
      attempt([&] {
        const std::vector<Code> more = waypoints_.codes(item);
        all.insert(all.end(), more.begin(), more.end());
      });
      if (all.size() > 2 * kMaxWaypoints) sort_unique(all);
    }
    return all;
  }

  void add_legs(const LegSyntax& legs) {
    const bool both_ways = legs.mark == "--";
    const std::vector<Code> starts = codes(legs.from);
    const std::vector<Code> ends = codes(legs.to);
    legs_ += starts.size() * ends.size() * (both_ways ? 2 : 1);
    if (legs_ > kMaxLegs) {
      reporter_.refuse(legs.mark,
                       fmt::format("there are more legs than the limit of {}", kMaxLegs));
    }
    for (const Code from : starts) {
      for (const Code to : ends) {
        map_.legs[from].push_back(to);
        if (both_ways) map_.legs[to].push_back(from);
      }
    }
  }

  void add_zone(const ZoneSyntax& zone) {
    const std::string name(unquoted(zone.name));
    if (std::ranges::find(map_.zones, name, &Zone::name) != map_.zones.end()) {
      reporter_.fail(zone.name, fmt::format("the map has a zone {} already", in_quotes(name)));
    }
    map_.zones.push_back({name, codes(zone.waypoints)});
  }

  const MapSyntax& syntax_;
  Reporter& reporter_;
  const Context& context_;
  ValueNames waypoints_;
  Map map_;
  std::size_t legs_ = 0;
};

}  // namespace

std::string map_path(Span name, const Source& source) {
  const std::filesystem::path path =
      std::filesystem::path(source.name).parent_path() / unquoted(name);
  return path == "-" ? "./-" : path.string();
}

DeclaredMap build_map(const MapSyntax& syntax, const Source& source, Constants& constants,
                      Reporter& reporter, const Context& context) {
  return MapBuilder(syntax, constants, reporter, context).build(source);
}

}  // namespace shieldsynth::language

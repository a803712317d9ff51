#include "vast_maps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/correct/choose.hpp"

namespace shieldsynth {
namespace {

/// The table grows with the square: this many took over 30 s and 865 MB.
constexpr std::size_t kMostInTable = 16'384;

std::size_t waypoints_flown(const Signal& signal) {
  return signal.is_output() && signal.type.map ? signal.type.names.size() : 0;
}

/// What a search of a vehicle's map needs and has not got; empty if nothing.
std::string lack_for_search(const Signal& vehicle, const SynthesisOptions& options) {
  if (options.kind != Kind::permissive) return "the line 'kind permissive', or --kind permissive";
  if (options.engine == Engine::explicit_states) return "the symbolic engine";
  if (options.in_fleet) return "rules without 'separate'";
  if (!vehicle.from) return fmt::format("a 'from' for {}", in_quotes(vehicle.name));
  const auto is_hub = [](const auto& ends) { return ends.size() >= kMostMoves; };
  if (std::ranges::any_of(vehicle.type.map->legs, is_hub))
    return fmt::format("at most {} legs from each waypoint", kMostMoves - 1);
  return "";
}

}  // namespace

bool searches_its_map(const Signal& signal, const SynthesisOptions& options) {
  // A search has no gates, so it replaces a table that fits only when its engine is asked for.
  const std::size_t most =
      options.engine == Engine::symbolic ? options.most_tabled_waypoints : kMostInTable;
  return waypoints_flown(signal) > most && lack_for_search(signal, options).empty();
}

void refuse_vast_tables(const Specification& part, const SynthesisOptions& options, bool restarts) {
  for (const Signal& signal : part.signals) {
    if (waypoints_flown(signal) <= kMostInTable) continue;
    const std::string lack =
        restarts ? "a shield that does not resume" : lack_for_search(signal, options);
    if (lack.empty()) continue;
    throw Error(
        Status::limit,
        fmt::format("the map {} has {} waypoints, and a table of the ways between them "
                    "takes at most {}; a shield can search the map instead, which needs {}",
                    in_quotes(signal.type.map->name), waypoints_flown(signal), kMostInTable, lack),
        signal.where);
  }
}

}  // namespace shieldsynth

// Where a vehicle on a map may go, and how far that is.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "shieldsynth/signals/map.hpp"

namespace shieldsynth {

/// The zone of this name, however that is spelt; or null.
const Zone* find_zone(const Map& map, std::string_view name);

/// What `NAME_connected` allows after `from`, sorted: the ends of its legs, and `from` itself
/// unless the vehicle is to be led out of there.
std::vector<Code> next_waypoints(const Map& map, Code from);

/// What it allows in the first step of a vehicle whose place is not known: all but the kept-out.
std::vector<Code> first_waypoints(const Map& map);

/// The legs that may be flown and the dropped ones, sorted.
std::vector<Leg> all_legs(const Map& map);

/// In metres, of one of `all_legs`; 0 for staying.
std::int64_t leg_length(const Map& map, Code from, Code to);

/// By code, the metres of the shortest way to one of `targets` along legs that may be flown, if
/// there is a way. Costs one search of the map.
std::vector<std::optional<std::int64_t>> distances_to(const Map& map,
                                                      std::span<const Code> targets);

}  // namespace shieldsynth

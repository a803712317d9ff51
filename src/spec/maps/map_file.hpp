// Maps as planners' files give them.
#pragma once

#include <optional>
#include <string_view>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxWaypoints = 65'536;
inline constexpr std::size_t kMaxLegs = 4'000'000;  ///< A leg both ways counts twice.
inline constexpr std::size_t kMaxMapFileBytes = 64U << 20U;

/// The number that `name` spells in the one way that numbers are printed: not `07`, nor `+7`.
std::optional<std::int64_t> number_in_name(std::string_view name);

/// Reads GeoJSON or an edge list in CSV, told by the content. Waypoints come in the order in which
/// the file first names them, or by number if all names are numbers. Legs may repeat.
Map read_map_file(const Source& source, const Context& context, Diagnostics& warnings);

/// Moves waypoint `w` of `map` to the code `code_of[w]`, among `count` codes. The positions are
/// dropped unless each code has one.
Map recoded(Map map, const std::vector<Code>& code_of, std::size_t count);

}  // namespace shieldsynth

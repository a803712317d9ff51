// How planners' files spell names and the direction of a leg.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace shieldsynth {

enum class Way : std::uint8_t { both, forward, backward };

/// `text` in lower case, without spaces, hyphens and underscores: `One-Way` is `oneway`.
std::string bare_word(std::string_view text);

/// Without the `.0` that a tool adds when it takes a whole number for a real one, and with `?`
/// for a control character.
std::string waypoint_name(std::string_view text);

/// True if a column or property of this name tells the direction of a leg.
bool tells_way(std::string_view key);

/// True if such a name may well be meant to tell it, so that to ignore it deserves a warning.
bool hints_at_way(std::string_view key);
std::string ignored_way(std::string_view key);

/// What `value` says under such a `key`, if it can be understood. An empty one means both ways.
std::optional<Way> way_of(std::string_view key, std::string_view value);

/// The message for a value that `way_of` does not understand.
std::string unknown_way(std::string_view key, std::string_view value);

}  // namespace shieldsynth

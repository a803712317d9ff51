// The kinds of shield.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace shieldsynth {

enum class Kind : std::uint8_t { admissible, k_stabilizing, permissive };

/// In the order of their numbers.
inline constexpr std::array kEveryKind{Kind::admissible, Kind::k_stabilizing, Kind::permissive};

/// As the command line spells it, such as `k-stabilizing`.
std::string_view kind_name(Kind kind);
std::optional<Kind> parse_kind(std::string_view name);

}  // namespace shieldsynth

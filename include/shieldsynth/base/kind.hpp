// The kinds of shield.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace shieldsynth {

enum class Kind : std::uint8_t { admissible, k_stabilizing, permissive };

/// As the command line spells it, such as `k-stabilizing`.
std::string_view kind_name(Kind kind);
std::optional<Kind> parse_kind(std::string_view name);

}  // namespace shieldsynth

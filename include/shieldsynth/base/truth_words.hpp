// The words for yes and no that traces and maps may hold.
#pragma once

#include <optional>
#include <string_view>

namespace shieldsynth {

/// Reads `yes`, `TRUE`, `off`, `wahr`, `0`, `1.0` and their kin, in any case of the letters A to Z.
std::optional<bool> truth_of_word(std::string_view word);

}  // namespace shieldsynth

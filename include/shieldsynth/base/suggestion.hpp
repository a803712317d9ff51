// "Did you mean": the known name that a mistyped one most likely stands for.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace shieldsynth {

/// "; did you mean 'x'?" for the first of the `known` names that are fewest slips of the keyboard
/// from `name`, or nothing if none is close. Letter case counts for nothing.
std::string did_you_mean(std::string_view name, std::span<const std::string_view> known);

}  // namespace shieldsynth

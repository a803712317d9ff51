// The names of those stages of a `Context` that code looks for, and does not merely show.
#pragma once

#include <string_view>

namespace shieldsynth {

inline constexpr std::string_view kMonitorStage = "monitor";
inline constexpr std::string_view kGameStage = "game";
inline constexpr std::string_view kSolveStage = "solve";
inline constexpr std::string_view kCircuitStage = "circuit";

}  // namespace shieldsynth

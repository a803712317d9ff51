// Whether a run is waiting on its monitor, so that a user can be told before it ends.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace shieldsynth {

/// Given the stages of a `Context` and its present one: true if the run has lasted three seconds,
/// and is still at the monitor and its game, which took most of them.
bool waits_on_monitor(const std::vector<std::pair<std::string, double>>& stage_seconds,
                      std::string_view present);

}  // namespace shieldsynth

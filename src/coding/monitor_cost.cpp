#include "shieldsynth/coding/monitor_cost.hpp"

#include "shieldsynth/base/stage_names.hpp"

namespace shieldsynth {

bool waits_on_monitor(const std::vector<std::pair<std::string, double>>& stage_seconds,
                      std::string_view present) {
  constexpr double kPatienceSeconds = 3;
  const auto follows_monitor = [](std::string_view stage) {
    return stage == kMonitorStage || stage == kGameStage || stage == kSolveStage ||
           stage == kCircuitStage;
  };
  bool has_monitor = false;
  double all = 0;
  double on_monitor = 0;
  for (const auto& [stage, seconds] : stage_seconds) {
    has_monitor = has_monitor || stage == kMonitorStage;
    all += seconds;
    if (follows_monitor(stage)) on_monitor += seconds;
  }
  return has_monitor && follows_monitor(present) && all >= kPatienceSeconds && 2 * on_monitor > all;
}

}  // namespace shieldsynth

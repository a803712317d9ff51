#include "shieldsynth/explain/simulator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reasons.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::string counts_text(const SimulationCounts& counts) {
  return fmt::format("{}, {}, {}, longest recovery {}", counted(counts.steps, "step"),
                     counted(counts.missteps, "misstep"), counted(counts.deviations, "deviation"),
                     counted(counts.longest_recovery, "step"));
}

Simulator::Simulator(const Shield& shield, const Context& context)
    : circuit_(shield.circuit),
      runner_(circuit_),
      deviating_(circuit_.status(kDeviating)),
      recovering_(circuit_.status(kRecovering)),
      assumption_broken_(circuit_.status(kAssumptionBroken)) {
  if (!deviating_) throw Error(Status::error, "a shield without status flags cannot be simulated");
  reasons_ = std::make_unique<Reasons>(shield, context);
  step_.flags.resize(circuit_.flags.size());
  for (const Goal& goal : shield.specification.goals) counts_.goals.push_back({goal.name});
  waits_.resize(circuit_.goals.size());
}

Simulator::~Simulator() = default;

void Simulator::reset() {
  runner_.interpreter().reset();
  reasons_->reset();
  was_reset_ = true;
  recovery_ = 0;
  std::ranges::fill(waits_, 0);
}

void Simulator::count() {
  ++counts_.steps;
  if (step_.misstep) ++counts_.missteps;
  if (step_.deviating) ++counts_.deviations;
  if (!step_.missed_preferences.empty()) ++counts_.preferences_missed;
  if (!step_.unsafe_outputs.empty()) ++counts_.safe_values_missed;
  if (step_.misstep || !step_.recovering) recovery_ = 0;
  if (step_.recovering) counts_.longest_recovery = std::max(counts_.longest_recovery, ++recovery_);
  if (step_.restarts) ++(step_.restart_fails ? counts_.failed_restarts : counts_.restarts);
  for (std::size_t goal = 0; goal < waits_.size(); ++goal) {
    waits_[goal] = step_.goals[goal].met ? 0 : waits_[goal] + 1;
    GoalCounts& counts = counts_.goals[goal];
    counts.longest_wait = std::max(counts.longest_wait, waits_[goal]);
    if (step_.goals[goal].served) ++counts.served;
  }
  if (step_.assumption_broken && !counts_.assumption_broken_at) {
    counts_.assumption_broken_at = counts_.steps;
    counts_.broken_assumptions = step_.broken_assumptions;
  }
}

const SimulatedStep& Simulator::step(std::span<const Bits> letter) {
  step_.design.assign(letter.begin(), letter.end());
  step_.corrected = runner_.step(step_.design);
  const auto holds = [&](std::optional<ir::Id> word) {
    return word && runner_.interpreter().holds(*word);
  };
  for (std::size_t i = 0; i < step_.flags.size(); ++i)
    step_.flags[i] = holds(circuit_.flags[i].value);
  step_.goals.clear();
  for (const GoalWords& goal : circuit_.goals)
    step_.goals.push_back({holds(goal.met), holds(goal.served), holds(goal.allowed)});
  step_.after_reset = std::exchange(was_reset_, false);
  step_.allowed = runner_.allowed();
  step_.misstep = runner_.misstep();
  step_.deviating = holds(deviating_);
  step_.recovering = holds(recovering_);
  step_.assumption_broken = holds(assumption_broken_);
  if (const auto& restart = circuit_.restart) {
    step_.restarts = holds(restart->tries);
    step_.restart_fails = holds(restart->fails);
  }
  reasons_->explain(step_);
  count();
  return step_;
}

}  // namespace shieldsynth

#include "shieldsynth/explain/simulator.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rule_tracker.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::string counts_text(const SimulationCounts& counts) {
  return fmt::format("{}, {}, {}, longest recovery {}", counted(counts.steps, "step"),
                     counted(counts.missteps, "misstep"), counted(counts.deviations, "deviation"),
                     counted(counts.longest_recovery, "step"));
}

Simulator::Simulator(const ExplicitShield& shield)
    : evaluator_(shield.circuit), rules_(std::make_unique<RuleTracker>(shield)) {
  if (!shield.circuit.deviating) {
    throw Error(Status::error, "a shield without status flags cannot be simulated");
  }
}

Simulator::~Simulator() = default;

void Simulator::reset() {
  evaluator_.reset();
  rules_->reset();
  recovery_ = 0;
}

void Simulator::count() {
  const Answer& answer = step_.answer;
  if (answer.misstep) ++counts_.missteps;
  if (answer.deviating) ++counts_.deviations;
  if (answer.misstep || !answer.recovering) recovery_ = 0;
  if (answer.recovering) counts_.longest_recovery = std::max(counts_.longest_recovery, ++recovery_);
}

const SimulatedStep& Simulator::step(std::span<const Code> letter) {
  step_.design.assign(letter.begin(), letter.end());
  step_.answer = evaluator_.step(step_.design);
  const Answer& answer = step_.answer;
  ++counts_.steps;
  if (answer.assumption_broken && !counts_.assumption_broken_at) {
    counts_.assumption_broken_at = counts_.steps;
    counts_.broken_assumptions = rules_->broken_assumptions(answer.corrected);
  }
  if (answer.assumption_broken) rules_->fall_back();
  count();

  step_.reason.clear();
  if (answer.deviating && answer.allowed) {
    step_.reason = "catching up";
  } else if (answer.deviating) {
    // An output can be plausible, and yet wrong where the shield has taken the system.
    if (!answer.misstep && !answer.assumption_broken) step_.reason = "catching up; ";
    step_.reason += rules_->offence(step_.design);
  }
  rules_->step(answer.corrected);
  return step_;
}

}  // namespace shieldsynth

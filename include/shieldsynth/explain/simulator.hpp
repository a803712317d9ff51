// Runs a shield a step at a time, and says why it deviates.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/circuit/evaluator.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

class RuleTracker;

struct SimulatedStep {
  Letter design;  ///< The inputs and the design's outputs.
  Answer answer;  ///< The corrected letter and the flags.
  /// Why the shield deviates; empty if it does not. It holds users' names, unescaped.
  std::string reason;
};

struct SimulationCounts {
  std::uint64_t steps = 0;
  std::uint64_t missteps = 0;
  std::uint64_t deviations = 0;
  /// The most steps in a row with `recovering` high, counted from the latest misstep.
  std::uint64_t longest_recovery = 0;
  std::optional<std::uint64_t> assumption_broken_at;  ///< The step, counted from 1.
  std::vector<std::string> broken_assumptions;        ///< Those that this step broke.
};

/// "12 steps, 1 misstep, 3 deviations, longest recovery 4 steps".
std::string counts_text(const SimulationCounts& counts);

/// The answers are those of the shield's own circuit, which must have been built with
/// `status_flags`. The shield must outlive the simulator. Memory does not grow with the steps.
class Simulator {
 public:
  explicit Simulator(const ExplicitShield& shield);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator();

  /// Takes one code for each signal. The result is valid until the next step.
  const SimulatedStep& step(std::span<const Code> letter);
  /// Resets the shield. The counts go on.
  void reset();
  [[nodiscard]] const SimulationCounts& counts() const { return counts_; }

 private:
  void count();

  Evaluator evaluator_;
  std::unique_ptr<RuleTracker> rules_;
  SimulatedStep step_;
  SimulationCounts counts_;
  std::uint64_t recovery_ = 0;
};

/// The most steps that a `RecordedRun` keeps.
inline constexpr std::size_t kMaxRecordedSteps = 10'000;

/// The start of a run, held in memory for a page to show.
struct RecordedRun {
  struct ExtraColumn {
    std::string name;
    std::vector<std::string> cells;  ///< By step.
  };

  std::vector<SimulatedStep> steps;
  std::vector<ExtraColumn> extras;  ///< The trace's columns that are no signal, such as a time.
  SimulationCounts counts;          ///< Of the whole run, which may be longer than `steps`.
};

}  // namespace shieldsynth

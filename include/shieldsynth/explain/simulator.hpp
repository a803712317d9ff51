// Runs a shield a step at a time, and says why it deviates.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

class Reasons;

/// As `GoalWords`.
struct GoalState {
  bool met = false;
  bool served = false;
  bool allowed = true;
};

/// Its texts hold users' names, unescaped. Names come in the order of the specification.
struct SimulatedStep {
  Values design;            ///< The inputs and the design's outputs.
  Values corrected;         ///< The inputs and the shield's outputs.
  std::vector<bool> flags;  ///< As in `ShieldCircuit::flags`, so the latches come first.
  std::vector<GoalState> goals;
  bool allowed = true;  ///< The design's output is not wrong.
  bool misstep = false;
  bool deviating = false;
  bool recovering = false;
  bool assumption_broken = false;
  bool restarts = false;  ///< The step tries a restart.
  bool restart_fails = false;
  bool after_reset = false;  ///< `Simulator::reset` was called since the step before.

  std::string reason;                           ///< Why the shield deviates; empty if it does not.
  std::vector<std::string> blamed_rules;        ///< The rules and goals that the reason names.
  std::vector<std::string> missed_preferences;  ///< Those that the correction does not meet.
  std::vector<std::string> unsafe_outputs;      ///< Those whose safe values gave way.
  /// Empty but in a step that raises `assumption_broken`.
  std::vector<std::string> broken_assumptions;
};

struct GoalCounts {
  std::string name;
  std::uint64_t longest_wait = 0;  ///< The most steps in a row in which it was not met.
  std::uint64_t served = 0;        ///< The steps in which the shield served it.
};

struct SimulationCounts {
  std::uint64_t steps = 0;
  std::uint64_t missteps = 0;
  std::uint64_t deviations = 0;
  /// The most steps in a row with `recovering` high, counted from the latest misstep.
  std::uint64_t longest_recovery = 0;
  std::uint64_t preferences_missed = 0;               ///< The steps in which a preference gave way.
  std::uint64_t safe_values_missed = 0;               ///< Those in which a safe value did.
  std::optional<std::uint64_t> assumption_broken_at;  ///< The step, counted from 1.
  std::vector<std::string> broken_assumptions;        ///< Those that this step broke.
  std::uint64_t restarts = 0;                         ///< Those that succeeded.
  std::uint64_t failed_restarts = 0;
  std::vector<GoalCounts> goals;
};

/// "12 steps, 1 misstep, 3 deviations, longest recovery 4 steps".
std::string counts_text(const SimulationCounts& counts);

/// The answers are those of the shield's own circuit, which must have been built with
/// `status_flags`. The shield must outlive the simulator. Memory does not grow with the steps.
class Simulator {
 public:
  Simulator(const Shield& shield, const Context& context);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator();

  /// Takes one code for each signal. The result is valid until the next step.
  const SimulatedStep& step(std::span<const Bits> letter);
  /// Resets the shield. The counts go on.
  void reset();
  [[nodiscard]] const SimulationCounts& counts() const { return counts_; }

 private:
  void count();

  const ShieldCircuit& circuit_;
  CircuitRunner runner_;
  std::optional<ir::Id> deviating_;
  std::optional<ir::Id> recovering_;
  std::optional<ir::Id> assumption_broken_;
  std::unique_ptr<Reasons> reasons_;
  SimulatedStep step_;
  SimulationCounts counts_;
  std::uint64_t recovery_ = 0;
  std::vector<std::uint64_t> waits_;  ///< By goal.
  bool was_reset_ = false;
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

// Runs a circuit a step at a time.
#pragma once

#include <vector>

#include "shieldsynth/circuit/circuit.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

struct Answer {
  Letter corrected;  ///< The inputs as given, and the shield's outputs.
  bool allowed = false;
  // False where the circuit has no such flag.
  bool deviating = false;
  bool recovering = false;
  bool misstep = false;
  bool assumption_broken = false;
};

/// The circuit must outlive the evaluator.
class Evaluator {
 public:
  /// The value of each register.
  using State = std::vector<std::uint32_t>;

  explicit Evaluator(const Circuit& circuit);

  void reset();
  /// Answers one letter and moves on. The answer is valid until the next step.
  const Answer& step(std::span<const Code> letter);

  [[nodiscard]] const State& state() const { return state_; }
  void set_state(const State& state) { state_ = state; }

 private:
  const Circuit* circuit_;
  State state_;
  std::vector<std::uint32_t> words_;
  Answer answer_;
};

}  // namespace shieldsynth

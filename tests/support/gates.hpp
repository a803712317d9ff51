// Runs a shield's module, or its gates one after another, a step at a time.
#pragma once

#include <string_view>
#include <vector>

#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth::test {

struct Answer {
  Letter corrected;  ///< The inputs as given, and the shield's outputs.
  // False where there is no such flag.
  bool allowed = false;
  bool deviating = false;
  bool recovering = false;
  bool misstep = false;
  bool assumption_broken = false;
};

/// A status flag in the runner's last step. False where its circuit has no such flag.
bool shows_status(CircuitRunner& runner, const ShieldCircuit& circuit, std::string_view flag);

/// A `CircuitRunner` on narrow signals, with the members of `GateEvaluator`.
class ModuleEvaluator {
 public:
  using State = std::vector<std::uint32_t>;

  /// The circuit must outlive it.
  explicit ModuleEvaluator(const ShieldCircuit& circuit) : circuit_(&circuit), runner_(circuit) {}

  const Answer& step(std::span<const Code> letter);

  [[nodiscard]] State state();
  void set_state(const State& state);

 private:
  const ShieldCircuit* circuit_;
  CircuitRunner runner_;
  Values values_;
  Answer answer_;
};

/// The netlist must outlive it.
class GateEvaluator {
 public:
  /// The value of each latch.
  using State = std::vector<std::uint32_t>;

  explicit GateEvaluator(const Netlist& netlist);

  void reset() { state_.assign(netlist_->latches.size(), 0); }
  /// A netlist has no `allowed` and no `misstep`: they are false.
  const Answer& step(std::span<const Code> letter);

  [[nodiscard]] const State& state() const { return state_; }
  void set_state(const State& state) { state_ = state; }

 private:
  const Netlist* netlist_;
  State state_;
  std::vector<std::uint32_t> nets_;
  Answer answer_;
};

}  // namespace shieldsynth::test

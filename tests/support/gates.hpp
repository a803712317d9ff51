// Runs a netlist a step at a time, one gate after another.
#pragma once

#include <vector>

#include "shieldsynth/circuit/evaluator.hpp"
#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth::test {

/// Has the members of `Evaluator`. The netlist must outlive it.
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

#include "support/gates.hpp"

namespace shieldsynth::test {

bool shows_status(CircuitRunner& runner, const ShieldCircuit& circuit, std::string_view flag) {
  const std::optional<ir::Id> word = circuit.status(flag);
  return word && runner.interpreter().holds(*word);
}

const Answer& ModuleEvaluator::step(std::span<const Code> letter) {
  values_.assign(letter.begin(), letter.end());
  answer_.corrected.clear();
  for (const Bits& value : runner_.step(values_)) {
    answer_.corrected.push_back(static_cast<Code>(value.word()));
  }
  answer_.allowed = runner_.allowed();
  answer_.deviating = shows_status(runner_, *circuit_, kDeviating);
  answer_.recovering = shows_status(runner_, *circuit_, kRecovering);
  answer_.misstep = runner_.misstep();
  answer_.assumption_broken = shows_status(runner_, *circuit_, kAssumptionBroken);
  return answer_;
}

ModuleEvaluator::State ModuleEvaluator::state() {
  State state;
  state.reserve(runner_.interpreter().state().size());
  for (const Bits& held : runner_.interpreter().state()) {
    state.push_back(static_cast<std::uint32_t>(held.word()));
  }
  return state;
}

void ModuleEvaluator::set_state(const State& state) {
  values_.assign(state.begin(), state.end());
  runner_.interpreter().set_state(values_);
}

GateEvaluator::GateEvaluator(const Netlist& netlist)
    : netlist_(&netlist), nets_(netlist.first_gate_net() + netlist.gates.size()) {
  reset();
}

const Answer& GateEvaluator::step(std::span<const Code> letter) {
  const Netlist& netlist = *netlist_;
  const auto value = [&](Literal at) { return nets_[net_of(at)] ^ (is_inverted(at) ? 1U : 0U); };
  const auto flag = [&](std::optional<Literal> at) { return at && value(*at) != 0; };

  std::size_t net = 1;
  for (std::size_t signal = 0; signal < letter.size(); ++signal) {
    for (unsigned bit = 0; bit < netlist.widths[signal]; ++bit) {
      nets_[net++] = (letter[signal] >> bit) & 1U;
    }
  }
  for (const std::uint32_t held : state_) nets_[net++] = held;
  for (const Gate& gate : netlist.gates) {
    const std::uint32_t select = value(gate.select);
    nets_[net++] = (select & value(gate.high)) | (~select & value(gate.low));
  }

  answer_.corrected.assign(letter.begin(), letter.end());
  for (std::size_t signal = 0; signal < letter.size(); ++signal) {
    const std::vector<Literal>& bits = netlist.corrected[signal];
    if (!bits.empty()) answer_.corrected[signal] = 0;
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      answer_.corrected[signal] |= value(bits[bit]) << bit;
    }
  }
  answer_.deviating = flag(netlist.status(kDeviating));
  answer_.recovering = flag(netlist.status(kRecovering));
  answer_.assumption_broken = flag(netlist.status(kAssumptionBroken));
  for (std::size_t i = 0; i < state_.size(); ++i) state_[i] = value(netlist.latches[i].next);
  return answer_;
}

}  // namespace shieldsynth::test

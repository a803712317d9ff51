#include "shieldsynth/sat/lanes.hpp"

namespace shieldsynth::sat {
namespace {

constexpr std::uint64_t in_all_lanes(bool value) { return value ? UINT64_MAX : 0; }

}  // namespace

Bits Lanes::number(const Wires& word) const {
  Bits value;
  for (unsigned bit = 0; bit < word.size(); ++bit) {
    if (holds(word[bit])) value.set_bit(bit);
  }
  return value;
}

void Lanes::set(const Wires& word, const Bits& value) {
  for (unsigned bit = 0; bit < word.size(); ++bit) set(word[bit], in_all_lanes(value.bit(bit)));
}

void Lanes::set_inputs(const std::vector<bool>& values) {
  for (std::size_t n = 0; n < values.size(); ++n) set(graph_.inputs()[n], in_all_lanes(values[n]));
}

void Lanes::take(Solver& solver) {
  for (const Wires* leaves : {&graph_.inputs(), &graph_.latches()}) {
    for (const Literal leaf : *leaves) set(leaf, in_all_lanes(solver.holds(leaf, 0)));
  }
}

void Lanes::stir(const Wires& calm) {
  for (const Literal input : graph_.inputs()) {
    // Each eight lanes change a quarter as often as the eight before.
    std::uint64_t changes = dice();
    for (std::uint64_t slower = UINT64_MAX << 8U; (changes & slower) != 0; slower <<= 8U) {
      changes &= ~slower | (dice() & dice());
    }
    values_[net_of(input)] ^= changes;
  }
  for (const Literal input : calm) set(input, 0);
}

void Lanes::evaluate() {
  const std::vector<Graph::Net>& nets = graph_.nets();
  for (std::size_t net = 0; net < values_.size(); ++net) {
    if (nets[net].kind != Graph::Kind::gate) continue;
    const Gate& gate = nets[net].gate;
    const std::uint64_t flag = (*this)[gate.select];
    values_[net] = (flag & (*this)[gate.high]) | (~flag & (*this)[gate.low]);
  }
}

void Lanes::advance() {
  next_.clear();
  for (const Literal latch : graph_.latches()) next_.push_back((*this)[graph_.next(latch)]);
  for (std::size_t n = 0; n < next_.size(); ++n) set(graph_.latches()[n], next_[n]);
}

}  // namespace shieldsynth::sat

#include "shieldsynth/circuit/evaluator.hpp"

#include <algorithm>

namespace shieldsynth {

Evaluator::Evaluator(const Circuit& circuit) : circuit_(&circuit), words_(circuit.widths.size()) {
  reset();
}

void Evaluator::reset() {
  state_.clear();
  for (const Register& held : circuit_->registers) state_.push_back(held.initial);
}

const Answer& Evaluator::step(std::span<const Code> letter) {
  const Circuit& circuit = *circuit_;
  const auto read = [&](WordBit at) { return (words_[at.word] >> at.bit) & 1U; };
  const auto flag = [&](std::optional<WordId> word) { return word && words_[*word] != 0; };

  std::ranges::fill(words_, 0);
  for (std::size_t signal = 0; signal < letter.size(); ++signal) {
    Code code = letter[signal];
    for (const WordBit& at : circuit.signals[signal]) {
      words_[at.word] |= (code & 1U) << at.bit;
      code >>= 1U;
    }
  }
  for (std::size_t i = 0; i < state_.size(); ++i) words_[circuit.registers[i].present] = state_[i];

  for (const Lookup& lookup : circuit.lookups) {
    Node node = lookup.root;
    while (!is_leaf(node)) {
      const Lookup::Branch& branch = lookup.branches[node];
      node = read(lookup.reads[branch.read]) != 0 ? branch.high : branch.low;
    }
    const std::uint32_t value = node == kDontCare ? 0 : leaf_value(node);
    words_[lookup.result] = lookup.copies.empty() ? value : words_[lookup.copies[value]];
  }

  answer_.corrected.assign(letter.begin(), letter.end());
  for (std::size_t signal = 0; signal < letter.size(); ++signal) {
    const Bus& bus = circuit.corrected[signal];
    if (!bus.empty()) answer_.corrected[signal] = 0;
    for (std::size_t bit = 0; bit < bus.size(); ++bit) {
      answer_.corrected[signal] |= read(bus[bit]) << bit;
    }
  }
  answer_.allowed = flag(circuit.allowed);
  answer_.deviating = flag(circuit.deviating);
  answer_.recovering = flag(circuit.recovering);
  answer_.misstep = flag(circuit.misstep);
  answer_.assumption_broken = flag(circuit.assumption_broken);
  for (std::size_t i = 0; i < state_.size(); ++i) state_[i] = words_[circuit.registers[i].next];
  return answer_;
}

}  // namespace shieldsynth

#include "shieldsynth/automata/alphabet.hpp"

#include <algorithm>

namespace shieldsynth {

Alphabet::Alphabet(std::vector<Signal> signals, std::vector<SignalBit> order,
                   const Context& context)
    : signals_(std::move(signals)),
      order_(std::move(order)),
      diagrams_(std::make_unique<Diagrams>(context)),
      for_some_output_(diagrams_->new_operation()) {
  ensure(std::ranges::is_sorted(signals_, {}, &Signal::direction), "inputs come first");
  for (const Signal& signal : signals_) {
    variables_.emplace_back(signal.type.width());
    if (!signal.is_output()) ++input_count_;
  }
  Variable variable = kFirstLetterVariable;
  for (const auto [signal, bit] : order_) {
    variables_[signal][bit] = variable;
    variable += 2;
    if (signal < input_count_) past_inputs_ = variable;
  }
  for (const auto& bits : variables_) {
    ensure(std::is_sorted(bits.rbegin(), bits.rend()) && bits.back() != 0,
           "a signal's higher bits lie nearer to the root");
  }
}

std::optional<std::size_t> Alphabet::find(std::string_view name) const {
  const auto found = std::ranges::find(signals_, name, &Signal::name);
  if (found == signals_.end()) return std::nullopt;
  return static_cast<std::size_t>(found - signals_.begin());
}

std::size_t Alphabet::bit_count(Direction direction) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      order_, [&](SignalBit bit) { return signals_[bit.signal].direction == direction; }));
}

Node Alphabet::evaluate(Node node, std::span<const Code> letter) const {
  return diagrams_->evaluate(node, [&](Variable variable) {
    const auto [signal, bit] = bit_of(variable);
    return ((letter[signal] >> bit) & 1U) != 0;
  });
}

Letter Alphabet::witness(Node condition) const {
  ensure(condition != kFalse, "a condition asked for a witness has one");
  Letter letter(signals_.size());
  while (!is_leaf(condition)) {
    const bool value = diagrams_->low(condition) == kFalse;
    const auto [signal, bit] = bit_of(diagrams_->variable(condition));
    if (value) letter[signal] |= 1U << bit;
    condition = value ? diagrams_->high(condition) : diagrams_->low(condition);
  }
  return letter;
}

Node Alphabet::tabulate(std::size_t signal, const std::function<Node(Code)>& leaf_of) const {
  const auto build = [&](const auto& self, unsigned bits, Code prefix) -> Node {
    if (bits == 0) return leaf_of(prefix);
    const Node low = self(self, bits - 1, prefix);
    const Node high = self(self, bits - 1, prefix | (1U << (bits - 1)));
    return diagrams_->branch(variable(signal, bits - 1), low, high);
  };
  return build(build, signals_[signal].type.width(), 0);
}

Node Alphabet::has_code(std::size_t signal, Code code) const {
  Node node = kTrue;
  for (const Variable bit : variables_[signal]) {
    node = (code & 1U) != 0 ? diagrams_->branch(bit, kFalse, node)
                            : diagrams_->branch(bit, node, kFalse);
    code >>= 1U;
  }
  return node;
}

Node Alphabet::in_range(std::size_t signal, Integer low, Integer high) const {
  const SignalType& type = signals_[signal].type;
  const auto build = [&](const auto& self, unsigned bits, Code prefix) -> Node {
    if (bits < type.width()) {  // With the sign fixed, the codes below spell an interval.
      const Integer first = type.decode(prefix);
      const Integer last = type.decode(prefix | ((1U << bits) - 1));
      if (last < low || first > high) return kFalse;
      if (first >= low && last <= high) return kTrue;
    }
    const Node if_low = self(self, bits - 1, prefix);
    const Node if_high = self(self, bits - 1, prefix | (1U << (bits - 1)));
    return diagrams_->branch(variable(signal, bits - 1), if_low, if_high);
  };
  return build(build, type.width(), 0);
}

Node Alphabet::for_some_output(Node condition) const {
  return diagrams_->abstract(
      for_some_output_, condition, [&](Variable variable) { return is_output(variable); },
      [&](Node low, Node high) { return diagrams_->disjunction(low, high); });
}

}  // namespace shieldsynth

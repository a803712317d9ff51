#include "word_gates.hpp"

namespace shieldsynth {
namespace {

class WordGates {
 public:
  using Bus = std::vector<Literal>;

  explicit WordGates(GateBuilder& gates) : gates_(gates) {}

  static Bus constant(const Bits& value, std::size_t width) {
    Bus bus;
    for (unsigned bit = 0; bit < width; ++bit) bus.push_back(value.bit(bit) ? kHigh : kLow);
    return bus;
  }
  static Bus opposite(Bus a) {
    for (Literal& bit : a) bit = inverted(bit);
    return a;
  }
  Literal differ(Literal a, Literal b) { return gates_.select(a, inverted(b), b); }

  /// Has one more bit than `a`: the carry.
  Bus sum(const Bus& a, const Bus& b, Literal carry) {
    Bus total;
    for (std::size_t i = 0; i < a.size(); ++i) {
      total.push_back(differ(differ(a[i], b[i]), carry));
      carry = majority(a[i], b[i], carry);
    }
    total.push_back(carry);
    return total;
  }
  Bus product(Bus a, const Bits& factor) {
    Bus total(a.size(), kLow);
    for (unsigned place = 0; place < factor.width(); ++place) {
      if (factor.bit(place)) total = sum(a, total, kLow);
      a.insert(a.begin(), kLow);
      a.pop_back();
    }
    return total;
  }
  Bus quotient(const Bus& a, const Bits& divisor) {
    const Bus minus = opposite(constant(divisor, divisor.width() + 1));
    Bus digits(a.size());
    Bus rest(divisor.width(), kLow);
    for (std::size_t place = a.size(); place-- > 0; rest.pop_back()) {
      rest.insert(rest.begin(), a[place]);
      const Bus less = sum(rest, minus, kHigh);
      digits[place] = less.back();
      for (std::size_t i = 0; i < rest.size(); ++i) {
        rest[i] = gates_.select(digits[place], less[i], rest[i]);
      }
    }
    return digits;
  }
  Literal equal(const Bus& a, const Bus& b) {
    Literal same = kHigh;
    for (std::size_t i = 0; i < a.size(); ++i)
      same = gates_.both(same, differ(a[i], inverted(b[i])));
    return same;
  }
  Literal less(const Bus& a, const Bus& b, bool is_signed) {
    Literal below = kLow;
    for (std::size_t i = 0; i < a.size(); ++i) {
      below = is_signed && i + 1 == a.size() ? majority(a[i], inverted(b[i]), below)
                                             : majority(inverted(a[i]), b[i], below);
    }
    return below;
  }

 private:
  Literal majority(Literal a, Literal b, Literal c) {
    if (net_of(a) == 0) std::swap(a, b);
    if (net_of(b) == 0) return b == kHigh ? gates_.either(a, c) : gates_.both(a, c);
    const Literal both = gates_.both(a, b);
    return gates_.either(both, gates_.both(gates_.either(a, b), c));
  }

  GateBuilder& gates_;
};

}  // namespace

std::vector<Literal> gates_of(const ir::Module& module, ir::Id id,
                              const std::vector<std::vector<Literal>>& bits, GateBuilder& gates) {
  using enum ir::Op;
  const ir::Word& word = module[id];
  const auto x = [&](std::size_t operand) -> const auto& { return bits[word.operands[operand]]; };
  WordGates words(gates);
  std::vector<Literal> result;
  const auto each_bit = [&](const auto& of_bit) {
    for (unsigned bit = 0; bit < word.width; ++bit) result.push_back(of_bit(bit));
  };
  switch (word.op) {
    case constant:
      return WordGates::constant(*module.constant(id), word.width);
    case slice:
      each_bit([&](unsigned bit) { return x(0)[word.index + bit]; });
      break;
    case concat:
    case zero_extend:
    case sign_extend:
      for (const ir::Id piece : word.operands) {
        result.insert(result.end(), bits[piece].begin(), bits[piece].end());
      }
      break;
    case invert:
      return WordGates::opposite(x(0));
    case bit_and:
      each_bit([&](unsigned bit) { return gates.both(x(0)[bit], x(1)[bit]); });
      break;
    case bit_or:
      each_bit([&](unsigned bit) { return gates.either(x(0)[bit], x(1)[bit]); });
      break;
    case bit_xor:
      each_bit([&](unsigned bit) { return words.differ(x(0)[bit], x(1)[bit]); });
      break;
    case add:
      result = words.sum(x(0), x(1), kLow);
      break;
    case subtract:
      result = words.sum(x(0), WordGates::opposite(x(1)), kHigh);
      break;
    case multiply:
      result = words.product(x(0), *module.constant(word.operands[1]));
      break;
    case divide:
      return words.quotient(x(0), *module.constant(word.operands[1]));
    case equal:
      return {words.equal(x(0), x(1))};
    case less:
    case less_signed:
      return {words.less(x(0), x(1), word.op == less_signed)};
    default:
      ensure(word.op == select, "each operator has gates");
      each_bit([&](unsigned bit) { return gates.select(x(0)[0], x(1)[bit], x(2)[bit]); });
  }
  const Literal above = word.op == sign_extend ? result.back() : kLow;
  result.resize(word.width, above);
  return result;
}

}  // namespace shieldsynth

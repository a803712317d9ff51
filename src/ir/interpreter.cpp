#include "shieldsynth/ir/interpreter.hpp"

#include "operators.hpp"

namespace shieldsynth::ir {

Interpreter::Interpreter(const Module& module)
    : module_(&module), narrow_(module.words.size()), wide_(module.words.size()) {
  for (std::uint32_t i = 0; i < module.words.size(); ++i) {
    if (const Bits* known = module.constant(Id{i})) store(Id{i}, *known);
  }
  reset();
}

void Interpreter::reset() {
  state_.clear();
  for (const Register& held : module_->registers) state_.push_back(held.initial);
}

void Interpreter::store(Id id, const Bits& value) {
  narrow_[id] = value.word();
  if (is_wide(id)) wide_[id] = value;
}

/// The result may have ones above its width.
std::uint64_t Interpreter::compute_narrow(const Word& word) const {
  const Id* operands = word.operands.data();
  const auto x = [&](std::size_t operand) { return narrow_[operands[operand]]; };
  const auto signed_x = [&](std::size_t operand) {
    const unsigned spare = 64 - module_->width(operands[0]);
    return static_cast<std::int64_t>(x(operand) << spare) >> spare;
  };
  switch (word.op) {
    case Op::slice:
      return x(0) >> word.index;
    case Op::concat: {
      std::uint64_t whole = 0;
      for (std::size_t i = word.operands.size(); i-- > 0;) {
        whole = whole << module_->width(operands[i]) | x(i);
      }
      return whole;
    }
    case Op::sign_extend:
      return static_cast<std::uint64_t>(signed_x(0));
    case Op::invert:
      return ~x(0);
    case Op::bit_and:
      return x(0) & x(1);
    case Op::bit_or:
      return x(0) | x(1);
    case Op::bit_xor:
      return x(0) ^ x(1);
    case Op::add:
      return x(0) + x(1);
    case Op::subtract:
      return x(0) - x(1);
    case Op::multiply:
      return x(0) * x(1);
    case Op::divide:
      return x(0) / x(1);
    case Op::equal:
      return x(0) == x(1) ? 1 : 0;
    case Op::less:
      return x(0) < x(1) ? 1 : 0;
    case Op::less_signed:
      return signed_x(0) < signed_x(1) ? 1 : 0;
    case Op::select:
      return x(0) != 0 ? x(1) : x(2);
    case Op::table:
      return look_up(*module_->tables[word.index], [&](std::size_t read) { return x(read) != 0; });
    case Op::search:
      return x(0) == 0 ? 0 : fewest_legs(*module_->networks[word.index], x(1), x(2));
    default:
      return x(0);
  }
}

void Interpreter::evaluate(std::span<const Bits> inputs) {
  const Module& module = *module_;
  for (std::size_t i = 0; i < inputs.size(); ++i) store(module.inputs[i].value, inputs[i]);
  for (std::size_t i = 0; i < state_.size(); ++i) store(module.registers[i].present, state_[i]);
  for (std::uint32_t i = 0; i < module.words.size(); ++i) {
    const Word& word = module.words[i];
    if (word.operands.empty()) continue;
    if (word.width > 64 || is_wide(word.operands[0])) {
      store(Id{i}, compute(module, word, [&](Id id) { return value(id); }));
    } else {
      narrow_[i] = compute_narrow(word) & UINT64_MAX >> (64 - word.width);
    }
  }
}

void Interpreter::advance() {
  for (std::size_t i = 0; i < state_.size(); ++i) {
    const Id next = module_->registers[i].next;
    if (is_wide(next)) {
      state_[i] = wide_[next];
    } else {
      state_[i] = narrow_[next];
    }
  }
}

}  // namespace shieldsynth::ir

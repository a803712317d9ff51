#include "operators.hpp"

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth::ir {

std::uint32_t fewest_legs(const Network& network, std::uint64_t from, std::uint64_t to) {
  const std::uint32_t no_way = network.count();
  if (from >= no_way || to >= no_way) return no_way;
  std::vector<std::uint32_t> legs(no_way, no_way);
  legs[from] = 0;
  std::vector<std::uint64_t> queue{from};
  for (std::size_t done = 0; done < queue.size() && legs[to] == no_way; ++done) {
    const std::uint64_t here = queue[done];
    for (std::uint32_t leg = network.starts[here]; leg < network.starts[here + 1]; ++leg) {
      const std::uint16_t next = network.ends[leg];
      if (legs[next] != no_way) continue;
      legs[next] = legs[here] + 1;
      queue.push_back(next);
    }
  }
  return legs[to];
}

Bits compute(const Module& module, const Word& word, const std::function<Bits(Id)>& value_of) {
  const auto x = [&](std::size_t operand) { return value_of(word.operands[operand]); };
  const auto wrapped = [&](const Bits& value) { return value.slice(0, word.width); };
  const auto truth = [](bool holds) { return Bits(holds ? 1 : 0); };
  const unsigned first_width = word.operands.empty() ? 0 : module.width(word.operands[0]);
  switch (word.op) {
    case Op::constant:
      return module.constants[word.index].value;
    case Op::slice:
      return x(0).slice(word.index, word.width);
    case Op::concat: {
      Bits whole;
      for (std::size_t i = word.operands.size(); i-- > 0;) {
        whole = whole << module.width(word.operands[i]) | x(i);
      }
      return whole;
    }
    case Op::zero_extend:
      return x(0);
    case Op::sign_extend:
      return x(0).bit(first_width - 1) ? x(0) | wrapped(Bits::ones(word.width) << first_width)
                                       : x(0);
    case Op::invert:
      return x(0) ^ Bits::ones(word.width);
    case Op::bit_and:
      return x(0) & x(1);
    case Op::bit_or:
      return x(0) | x(1);
    case Op::bit_xor:
      return x(0) ^ x(1);
    case Op::add:
      return wrapped(x(0) + x(1));
    case Op::subtract:
      return wrapped(x(0) + (x(1) ^ Bits::ones(word.width)) + 1);
    case Op::multiply:
      return wrapped(x(0).word() * x(1).word());
    case Op::divide:
      return x(0).word() / x(1).word();
    case Op::equal:
      return truth(x(0) == x(1));
    case Op::less:
      return truth(x(0) < x(1));
    case Op::less_signed: {
      const Bits sign = Bits(1) << (first_width - 1);
      return truth((x(0) ^ sign) < (x(1) ^ sign));
    }
    case Op::select:
      return x(0).is_zero() ? x(2) : x(1);
    case Op::table:
      return look_up(*module.tables[word.index], [&](std::size_t read) { return x(read) == 1; });
    case Op::search:
      return x(0).is_zero() ? 0
                            : fewest_legs(*module.networks[word.index], x(1).word(), x(2).word());
    default:
      throw Error(Status::internal, "a bug in shieldsynth: an input or register is not computed");
  }
}

}  // namespace shieldsynth::ir

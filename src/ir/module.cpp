#include "shieldsynth/ir/module.hpp"

#include <algorithm>

namespace shieldsynth::ir {

std::size_t Module::register_bits() const {
  std::size_t bits = 0;
  for (const Register& held : registers) bits += width(held.present);
  return bits;
}

std::vector<Id> cone_of(const Module& module, std::span<const Id> results, Reach reach) {
  std::vector<bool> seen(module.words.size());
  std::vector<Id> cone;
  const auto need = [&](Id id) {
    if (!seen[id]) cone.push_back(id);
    seen[id] = true;
  };
  for (const Id id : results) need(id);
  for (std::size_t done = 0; done < cone.size();) {
    const Word& word = module[cone[done++]];
    for (const Id operand : word.operands) need(operand);
    if (word.op == Op::state && reach == Reach::through_registers) {
      need(module.registers[word.index].next);
    }
  }
  std::ranges::sort(cone);
  return cone;
}

}  // namespace shieldsynth::ir

// Merges registers that several parts have each made for themselves.
#include <map>
#include <tuple>
#include <utility>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

/// For each register, the first one with its key.
template <class KeyOf>
std::vector<std::size_t> firsts_by(std::size_t count, const KeyOf& key_of) {
  std::map<decltype(key_of(0)), std::size_t> firsts;
  std::vector<std::size_t> result;
  for (std::size_t i = 0; i < count; ++i)
    result.push_back(firsts.emplace(key_of(i), i).first->second);
  return result;
}

}  // namespace

ShieldCircuit with_twins_merged(ShieldCircuit circuit) {
  // Supposes that registers of one name are equal, and drops the pairs whose next values then
  // differ.
  const std::vector<ir::Register> registers = circuit.module.registers;
  std::vector<std::size_t> twins = firsts_by(registers.size(), [&](std::size_t i) {
    return std::tuple(registers[i].name, registers[i].initial,
                      circuit.module.width(registers[i].present));
  });
  for (bool settled = false; !settled;) {
    std::size_t own = 0;
    while (own < twins.size() && twins[own] == own) ++own;
    if (own == twins.size()) break;
    ir::Builder builder(circuit.module);
    ir::Copier merged(builder.module(), builder);
    for (std::size_t i = 0; i < twins.size(); ++i)
      merged.bind(registers[i].present, registers[twins[i]].present);
    const std::vector<std::size_t> fewer = firsts_by(twins.size(), [&](std::size_t i) {
      return std::pair(twins[i], merged(registers[i].next));
    });
    settled = std::exchange(twins, fewer) == fewer;
    if (!settled) continue;
    for (const ir::Register& held : registers) builder.set_next(held.present, merged(held.next));
    for (ir::Id* word : words_of(circuit)) *word = merged(*word);
    circuit.module = std::move(builder).finish();
  }
  return swept(std::move(circuit));
}

}  // namespace shieldsynth

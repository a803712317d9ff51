// The gates of each operator.
#pragma once

#include <vector>

#include "shieldsynth/circuit/gate_builder.hpp"
#include "shieldsynth/ir/module.hpp"

namespace shieldsynth {

/// The bits of a word that is no input, register or table. `bits` has those of its operands.
std::vector<Literal> gates_of(const ir::Module& module, ir::Id id,
                              const std::vector<std::vector<Literal>>& bits, GateBuilder& gates);

}  // namespace shieldsynth

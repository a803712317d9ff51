#include "shieldsynth/circuit/nan_flag.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

ShieldCircuit with_flag_for_nan(ShieldCircuit circuit, std::span<const Signal> signals) {
  if (!has_real_ports(signals.first(circuit.input_count)) || !circuit.status(kDeviating) ||
      circuit.status(kAssumptionBroken)) {
    return circuit;
  }
  ir::Builder builder(std::move(circuit.module));
  circuit.flags.insert(std::ranges::find(circuit.flags, Flag::Role::rule, &Flag::role),
                       {std::string(kAssumptionBroken), Flag::Role::status, builder.truth(false)});
  circuit.module = std::move(builder).finish();
  return circuit;
}

}  // namespace shieldsynth

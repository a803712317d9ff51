// The flag by which software tells of an input that is NaN.
#pragma once

#include <span>

#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// Where the circuit has status flags and an input is a double, it gets `assumption_broken` even
/// with no assumptions. That flag is low in the circuit, for those who take the doubles to raise.
ShieldCircuit with_flag_for_nan(ShieldCircuit circuit, std::span<const Signal> signals);

}  // namespace shieldsynth

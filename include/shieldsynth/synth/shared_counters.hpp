// One timer for several counters that never run at once.
//
// A half-bridge's two dead times never overlap, and nor do its two least pulses. Each counter then
// keeps one bit, which says that it is running, and its count lives in the group's timer.
#pragma once

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

/// Behaves as `circuit` does from its initial state, on any inputs.
ShieldCircuit with_counters_shared(ShieldCircuit circuit, const Context& context);

}  // namespace shieldsynth

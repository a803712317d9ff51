// One timer for several counters that never run at once.
//
// A half-bridge's two dead times never overlap, and nor do its two least pulses. Each counter then
// keeps one bit, which says that it is running, and its count lives in the group's timer.
#pragma once

#include <span>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {

/// Behaves as `circuit` does from its initial state, on any inputs.
ShieldCircuit with_counters_shared(ShieldCircuit circuit, const Context& context);

/// Adds a copy of the circuit's timers and of all that drives them, with a word for each signal in
/// `inputs`. Returns a condition on the copy that always holds, and that gives a model checker the
/// induction step between the timers and the rules' own counters. It is 1 if there is no timer.
ir::Id timer_lemma(const ShieldCircuit& circuit, ir::Builder& builder,
                   std::span<const ir::Id> inputs, const Context& context);

}  // namespace shieldsynth

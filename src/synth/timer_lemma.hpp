// What a model checker must be told of the timers that `with_counters_shared` makes.
#pragma once

#include <span>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {

/// Adds a copy of the circuit's timers and of all that drives them, with a word for each signal in
/// `inputs`. Returns a condition on the copy that always holds, and that gives a model checker the
/// induction step between the timers and the rules' own counters. It is 1 if there is no timer.
ir::Id timer_lemma(const ShieldCircuit& circuit, ir::Builder& builder,
                   std::span<const ir::Id> inputs, const Context& context);

}  // namespace shieldsynth

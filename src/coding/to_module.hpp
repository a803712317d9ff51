// The look-ups of a circuit as tables of a module.
#pragma once

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/circuit/circuit.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"

namespace shieldsynth {

ShieldCircuit to_module(const Circuit& circuit, const Alphabet& alphabet);

}  // namespace shieldsynth

// A fingerprint of the traces that a shield allows, for baselines.
#pragma once

#include <string>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// 16 hexadecimal digits that depend on the signals' names, directions and values and on the
/// language of `minimal`, and on nothing else: not on the order of signals, variables or states.
/// Linear in the transitions. Baselines store it, so it must never change.
std::string language_hash(const Alphabet& alphabet, const Automaton& minimal);

}  // namespace shieldsynth

// A fingerprint of the traces that a shield allows, for baselines.
#pragma once

#include <string>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// 16 hexadecimal digits that depend on the signals' names, directions and values and on the
/// language of `minimal`, and on nothing else: not on the order of signals, variables or states.
/// Linear in the transitions. Baselines store it, so it must never change.
std::string language_hash(const Alphabet& alphabet, const Automaton& minimal);

/// That of the whole specification. Where its automaton is too large, a hash of the parsed rules,
/// which starts with `rules:`.
std::string language_hash(const Shield& shield, const Context& context);

}  // namespace shieldsynth

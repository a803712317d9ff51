// The order of states by the inclusion of their languages.
#pragma once

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/base/matrix.hpp"

namespace shieldsynth {

/// Row `p` holds each `q` with p ≼ q: every trace allowed from `p` is allowed from `q`, with the
/// same legal inputs at every step. At worst quadratic in the edges.
BitMatrix language_order(const Alphabet& alphabet, const Automaton& automaton);

/// True if `larger` allows every trace that `smaller` allows. Linear in their product.
bool includes(const Alphabet& alphabet, const Automaton& larger, const Automaton& smaller);

}  // namespace shieldsynth

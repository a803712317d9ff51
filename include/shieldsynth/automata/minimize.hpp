// Minimization by partition refinement.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// For each state, the least state that no trace tells from it, where a trace sees what is wrong,
/// what is illegal, and the `colours` (small numbers) of the states it passes. A state changes its
/// block O(log n) times, and each change costs a look at its predecessors.
std::vector<StateId> equivalent_states(const Alphabet& alphabet, const Automaton& automaton,
                                       std::span<const std::uint32_t> colours);

/// The smallest automaton for the same finite traces. Equal languages give equal automata.
Automaton minimize(const Alphabet& alphabet, const Automaton& automaton);

}  // namespace shieldsynth

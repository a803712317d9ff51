// The safety game of an automaton: the environment picks a legal input, then the design an output.
#pragma once

#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

inline constexpr std::uint32_t kNeverLoses = UINT32_MAX;

/// For each state, the fewest steps in which the environment can force a wrong letter (at least 1),
/// or `kNeverLoses`. Each edge costs one new look at its source's shape.
std::vector<std::uint32_t> steps_to_lose(const Alphabet& alphabet, const Automaton& automaton);

/// The reachable winning states and the edges between them; empty if the initial state loses.
Automaton winning_region(const Alphabet& alphabet, const Automaton& automaton);

/// The reachable states from which some trace goes on for ever, when both players help.
Automaton without_dead_ends(const Alphabet& alphabet, const Automaton& automaton);

}  // namespace shieldsynth

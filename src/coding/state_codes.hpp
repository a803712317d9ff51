// Binary codes for the states of one automaton, chosen to keep its logic small.
#pragma once

#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

struct StateCodes {
  std::vector<std::uint32_t> of_state;
  unsigned width = 0;
};

/// If some bits of the last letter tell the state, as on a map, they are its code. Otherwise the
/// states are counted along their longest chains, which makes a deadline a counter.
StateCodes choose_codes(const Alphabet& alphabet, const Automaton& automaton);

}  // namespace shieldsynth

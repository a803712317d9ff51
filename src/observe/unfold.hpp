// From an observer to its automaton.
#pragma once

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::observing {

/// A state for each value that the rule's registers can reach, and not yet minimal. `specification`
/// gives the variables. Costs a pass over the observer's gates for each state.
Automaton unfold_observer(const Rule& rule, const Specification& specification,
                          const Alphabet& alphabet);

}  // namespace shieldsynth::observing

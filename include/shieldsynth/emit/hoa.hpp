// A shield's minimal specification in the Hanoi Omega-Automata format.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// A deterministic automaton over the signals' bits, in which a wrong letter has no edge. An input
/// that breaks an assumption leads to one more state, which allows everything. Long labels share
/// their parts through aliases, so they grow with the diagrams and not with their paths.
std::string emit_hoa(const Shield& shield, const PortOptions& options, const Context& context);

}  // namespace shieldsynth

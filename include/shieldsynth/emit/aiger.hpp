// The shield as an and-inverter graph, in the text and binary forms of AIGER.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

/// The `.aag` form. Needs the shield's netlist, and is linear in its gates.
std::string emit_aiger_text(const Shield& shield, const PortOptions& options);

/// The `.aig` form of the same graph.
std::string emit_aiger_binary(const Shield& shield, const PortOptions& options);

}  // namespace shieldsynth

// The shield as one Verilog-2001 module.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

/// Needs the shield's netlist. Linear in its gates.
std::string emit_verilog(const Shield& shield, const PortOptions& options);

}  // namespace shieldsynth

// The shield as one VHDL-2008 entity.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// It has the ports of the Verilog, and its names where VHDL takes them. Throws `Status::error` if
/// VHDL does not take the name of the module or the clock. Linear in words and the tables' gates.
std::string emit_vhdl(const Shield& shield, const PortOptions& options, const Context& context);

}  // namespace shieldsynth

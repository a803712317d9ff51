// The shield as one Verilog-2001 module.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// Needs the shield's netlist. Linear in its gates.
std::string emit_verilog(const ExplicitShield& shield, const PortOptions& options);

}  // namespace shieldsynth

// The shield as one Verilog-2001 module.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Words stay words, and only a table becomes gates. Linear in both.
std::string emit_verilog(const Shield& shield, const PortOptions& options, const Context& context);

}  // namespace shieldsynth

// A design as AIGER text, with its undefined values made explicit.
#pragma once

#include <string>

#include "design.hpp"
#include "shieldsynth/hdl/verilog.hpp"

namespace shieldsynth::hdl {

/// The ports, and the registers that the outputs depend on. Throws `Flaw`.
std::string shield_aiger(const Design& design, const VerilogOptions& options);

}  // namespace shieldsynth::hdl

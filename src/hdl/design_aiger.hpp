// A design as AIGER text, with its undefined values made explicit.
#pragma once

#include <string>
#include <vector>

#include "design.hpp"
#include "shieldsynth/hdl/verilog.hpp"

namespace shieldsynth::hdl {

/// The ports, and the registers that the outputs depend on. Throws `Flaw`.
std::string shield_aiger(const Design& design, const VerilogOptions& options);

/// The inputs, a bad state for each assertion and a constraint for each
/// assumption. An x breaks an assertion and keeps an assumption. Throws `Flaw`.
std::string checker_aiger(const Design& design);

/// The indices of the registers that assertions and assumptions depend on. Throws `Flaw`.
std::vector<std::size_t> registers_of_assertions(const Design& design);

}  // namespace shieldsynth::hdl

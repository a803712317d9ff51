// The shield as an and-inverter graph, in the text and binary forms of AIGER.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// The `.aag` form. Needs the shield's netlist, and is linear in its gates.
std::string emit_aiger_text(const ExplicitShield& shield, const PortOptions& options);

/// The `.aig` form of the same graph.
std::string emit_aiger_binary(const ExplicitShield& shield, const PortOptions& options);

}  // namespace shieldsynth

// The shield as an and-inverter graph, in the text and binary forms of AIGER.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// The `.aag` form. It has no clock, reset or enable. Linear in the shield's gates.
std::string emit_aiger_text(const Shield& shield, const PortOptions& options,
                            const Context& context);

/// The `.aig` form of the same graph.
std::string emit_aiger_binary(const Shield& shield, const PortOptions& options,
                              const Context& context);

}  // namespace shieldsynth

// The shield as one typed Python module, with a wrapper for Gymnasium.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Of the options it heeds `module`, `suffix` and `status`.
std::string emit_python_module(const Shield& shield, const PortOptions& options,
                               const Context& context);

}  // namespace shieldsynth

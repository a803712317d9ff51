// The shield as one typed Python module, with a wrapper for Gymnasium.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// Of the options it heeds `suffix` and `status`. Needs no netlist.
std::string emit_python_module(const ExplicitShield& shield, const PortOptions& options);

}  // namespace shieldsynth

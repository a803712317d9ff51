// The shield as one C99 header that is also valid C++.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// Of the options it heeds `module`, `suffix` and `status`. Needs no netlist.
std::string emit_c_header(const ExplicitShield& shield, const PortOptions& options);

}  // namespace shieldsynth

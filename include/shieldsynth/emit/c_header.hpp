// The shield as one C99 header that is also valid C++.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Of the options it heeds `module`, `suffix` and `status`.
std::string emit_c_header(const Shield& shield, const PortOptions& options, const Context& context);

}  // namespace shieldsynth

// A shield's minimal specification as a Graphviz drawing.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// States have the numbers that they have in HOA, and guards are in the specification language.
std::string emit_dot(const Shield& shield, const PortOptions& options, const Context& context);

}  // namespace shieldsynth

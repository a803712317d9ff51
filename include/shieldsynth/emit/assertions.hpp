// A SystemVerilog harness that wraps the shield and asserts each rule.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// The module `NAME_props`, with the shield's own ports. It asserts the `claims_of` the shield.
std::string emit_assertions(const Shield& shield, const PortOptions& options,
                            const Context& context);

}  // namespace shieldsynth

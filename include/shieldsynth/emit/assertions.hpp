// A SystemVerilog harness that wraps the shield and asserts each rule.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// The module `NAME_props`, with the shield's own ports. It is made from each rule's observer,
/// and owes nothing to the shield's logic.
std::string emit_assertions(const Shield& shield, const PortOptions& options,
                            const Context& context);

}  // namespace shieldsynth

// A SystemVerilog harness that wraps the shield and asserts each rule.
#pragma once

#include <string>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// The module `NAME_props`, with the shield's own ports. It is made from each rule's automaton as
/// read, and owes nothing to the shield's logic. Linear in their transitions.
std::string emit_assertions(const ExplicitShield& shield, const PortOptions& options);

}  // namespace shieldsynth

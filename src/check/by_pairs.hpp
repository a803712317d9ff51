// A verdict on the shield of a fleet, at a cost that grows with the pairs of vehicles.
//
// Each vehicle's own rules get a game, and a separation gets none. What is wrong for one vehicle,
// or makes two meet or swap, is wrong for the fleet. So a circuit that breaks no rule, and deviates
// only for those causes, is a shield. The invariant that shows this is guessed, and then checked
// like any other:
//
// - No two vehicles are at one waypoint.
// - The circuit is cut at its outputs. The latches that then read one vehicle's signals alone are
//   that vehicle's *memory*, which is in a state that its own right steps can lead to.
//
// A deviation for another cause may be right, where vehicles could block each other later. It
// refutes the circuit only if, after the design's output, all rules are kept by waiting for ever.
#pragma once

#include <optional>

#include "methods.hpp"

namespace shieldsynth::check {

/// The specification has a separation. None if only a joint game can tell, and that is small enough
/// to try; if it is not, throws `Status::limit`.
std::optional<Verdict> by_pairs(const Trial& trial, const Context& context);

}  // namespace shieldsynth::check

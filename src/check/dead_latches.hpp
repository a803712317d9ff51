// Spares the search the states that differ only in latches which can no longer matter.
//
// Once an assumption is broken, a shield answers from its fallback, while its monitor runs on and
// multiplies the states. In general: a latch that stays high until reset may cut others off from
// all outputs for as long, and those can as well be 0.
#pragma once

#include "bench.hpp"

namespace shieldsynth::check {

/// The graph with such latches cleared. `always` keep their values in every cycle, and
/// `outside_reset` in all but those of a reset.
Graph with_dead_latches_cleared(const Bench& bench, const Wires& always,
                                const Wires& outside_reset);

}  // namespace shieldsynth::check

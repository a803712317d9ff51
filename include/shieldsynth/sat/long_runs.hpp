// A simulation that looks behind long timers, which run out only while some inputs keep still.
#pragma once

#include <optional>

#include "shieldsynth/sat/lanes.hpp"

namespace shieldsynth::sat {

/// All are literals of one graph.
struct Hunt {
  Literal alarm = kLow;
  Wires calm;             ///< Inputs that stay low.
  Literal guard = kHigh;  ///< Over latches. A run in which it has fallen may be given up.
};

/// A run from power-on with the alarm in its last cycle, if one of 64 lanes finds it in so many
/// cycles. The dice are the same in every run of the program.
std::optional<Run> long_run(const Graph& graph, const Hunt& hunt, std::size_t cycles,
                            const Context& context);

}  // namespace shieldsynth::sat

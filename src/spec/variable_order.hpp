// The choice of a variable order for the signals' bits.
#pragma once

#include <vector>

#include "draft.hpp"

namespace shieldsynth {

/// Inputs come first while they are few. Past that, signals that are tested together are put
/// together, and the bits of compared numbers alternate.
std::vector<SignalBit> variable_order(const std::vector<Signal>& signals,
                                      const std::vector<Affinity>& affinities);

}  // namespace shieldsynth

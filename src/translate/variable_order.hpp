// The choice of a variable order for the signals' bits.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/automata/alphabet.hpp"

namespace shieldsynth {

/// A hint that diagrams stay small if two signals lie close together in the variable order.
struct Affinity {
  std::string first;
  std::string second;
  double weight = 1;      ///< 1 for a pair that is tested alone, less as part of a larger test.
  bool compared = false;  ///< Their values are compared, so their bits may need to alternate.
};

/// Inputs come first while they are few. Past that, signals that are tested together are put
/// together, and the bits of compared numbers alternate.
std::vector<SignalBit> variable_order(const std::vector<Signal>& signals,
                                      const std::vector<Affinity>& affinities);

}  // namespace shieldsynth

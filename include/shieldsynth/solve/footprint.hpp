// The part of the game that a strategy can get to, whichever way its ties are broken.
#pragma once

#include "shieldsynth/solve/strategy.hpp"

namespace shieldsynth {

/// Outside fail-safe mode. All else is a don't-care for the circuit.
struct Footprint {
  BitMatrix following;        ///< Positions.
  BitMatrix recovering;       ///< Positions.
  BitMatrix plausible_asked;  ///< By choice: the true states in which the shield picks by the key.
  BitMatrix missteps_asked;
};

Footprint footprint_of(const Game& game, const Strategy& strategy);

}  // namespace shieldsynth

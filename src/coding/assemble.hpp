// From a solved game to the circuits that play it.
#pragma once

#include "menus.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "shieldsynth/solve/footprint.hpp"

namespace shieldsynth {

struct SolvedGame {
  Game game;
  Strategy strategy;
  Footprint footprint;
};

/// One or more circuits that behave alike. `solved` is null for a permissive shield,
/// and `fallback` where there are no assumptions.
std::vector<Circuit> assemble(const ExplicitShield& shield, const SolvedGame* solved,
                              const Fallback* fallback, Menus& menus,
                              const ExplicitOptions& options);

}  // namespace shieldsynth

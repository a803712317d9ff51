// From a solved game to the circuits that play it.
#pragma once

#include "menus.hpp"
#include "narrowing.hpp"
#include "serving.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "shieldsynth/solve/footprint.hpp"

namespace shieldsynth {

struct SolvedGame {
  Game game;
  Strategy strategy;
  Footprint footprint;
};

/// The fallback rules, and the board of their automaton.
struct FallbackPlay {
  std::vector<const CompiledRule*> rules;
  Automaton minimal;
  SplitBoard board;
};

/// One or more circuits that behave alike. `solved` is null for a permissive shield,
/// `fallback` where there are no assumptions, and `serving` where there are no goals.
std::vector<ShieldCircuit> assemble(const ExplicitShield& shield, const SplitBoard& board,
                                    const SolvedGame* solved, const FallbackPlay* fallback,
                                    Serving* serving, Menus& menus, const ExplicitOptions& options);

}  // namespace shieldsynth

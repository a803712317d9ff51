// The slowest recovery that the emitted shield can be forced into.
#pragma once

#include "shield_walk.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "shieldsynth/solve/footprint.hpp"

namespace shieldsynth {

/// The figure `k` of a bounded strategy. The footprint bounds it; the search tries the
/// positions furthest from rest first, and ends as soon as it meets that bound.
unsigned exact_k(const Game& game, const Strategy& strategy, const Footprint& footprint,
                 Menus& menus);

/// A shortest run into a recovery of `k` steps, or with no `k` into one that never ends, and then
/// that recovery.
SlowRecovery slowest_run(const Game& game, const Strategy& strategy, Menus& menus,
                         std::optional<unsigned> k);

}  // namespace shieldsynth

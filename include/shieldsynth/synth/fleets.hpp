// Which fleets need no joint game.
//
// If each vehicle may wait in every state of its own shield, then a fleet that has not met can keep
// all its rules by waiting for ever. So a joint command is wrong only if it is wrong for one
// vehicle alone, or if two vehicles meet or swap in this very step. The vehicles are then solved as
// parts of their own, and `src/synth/right_of_way.hpp` puts logic for each pair in front of them.
// Any other fleet stays one part, which an engine solves like any other.
#pragma once

#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

struct FleetPlan {
  /// With latches as inputs. It has taken the separations of the fleets below, and no others.
  Unyoked rules;
  std::vector<Fleet> pairwise;
  Diagnostics obstacles;  ///< For each other fleet, a note on why it needs a joint game.
};

/// Solves one vehicle of each likeness. Throws `Status::limit` for a joint game that is far too
/// large to try.
FleetPlan plan_fleets(const Specification& specification, const SynthesisOptions& options,
                      const Context& context);

/// Runs `work`, and adds the plan's obstacles to a `Status::limit` that it throws.
void with_obstacles(const FleetPlan& plan, const std::function<void()>& work);

}  // namespace shieldsynth

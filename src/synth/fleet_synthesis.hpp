// The way through the pipeline for a specification with a `separate` statement.
#pragma once

#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

/// Keeps fleets apart pair by pair wherever `plan_fleets` allows that.
Synthesis synthesize_with_fleets(const Specification& specification,
                                 const SynthesisOptions& options, const Context& context);

}  // namespace shieldsynth

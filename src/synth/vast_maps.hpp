// Whether a shield holds the way between each two waypoints, or finds it as it runs.
#pragma once

#include "shieldsynth/synth/synthesize.hpp"

namespace shieldsynth {

/// Whether the signal is a vehicle whose corrections are found by a search, unless it resumes.
bool searches_its_map(const Signal& signal, const SynthesisOptions& options);

/// Throws `Status::limit` if a vehicle's table would be too large, and says what rules out a
/// search.
void refuse_vast_tables(const Specification& part, const SynthesisOptions& options, bool restarts);

}  // namespace shieldsynth

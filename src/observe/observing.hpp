// `observe`, for this module's own use.
#pragma once

#include "step_terms.hpp"

namespace shieldsynth::observing {

/// With `restarts`, as `observe_as_run`.
Observers observers_of(const Specification& specification, Strays strays, const Context& context,
                       bool restarts = false);

/// The words that a step computes for the members of `observers`.
std::vector<ir::Id*> results_of(Observers& observers);

}  // namespace shieldsynth::observing

// The stable interface's requests, in the library's own terms.
#pragma once

#include "shieldsynth/job/simulation.hpp"
#include "shieldsynth/shieldsynth.hpp"

namespace shieldsynth::api {

/// Its outputs are those of `request.formats`, in order, and have no paths.
Job job_of(const Request& request);

shieldsynth::Stimulus stimulus_of(const Stimulus& stimulus);

}  // namespace shieldsynth::api

// `observe`, for this module's own use.
#pragma once

#include "step_terms.hpp"

namespace shieldsynth::observing {

Observers observers_of(const Specification& specification, Strays strays, const Context& context);

}  // namespace shieldsynth::observing

// What to tell a user whose specification ran into a limit.
#pragma once

#include "shieldsynth/solve/kind.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// The same error, with notes on the rules that have the most states and on what to try.
Error with_advice(const Error& limit, const Specification& specification, Kind kind);

}  // namespace shieldsynth

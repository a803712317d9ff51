// The order in which the variables of one step are computed.
#pragma once

#include <vector>

#include "reporter.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth::language {

/// Each after those that it reads outside of `prev`, and else as given. Reports each cycle. Linear.
std::vector<ComputedVariable> in_computing_order(std::vector<ComputedVariable> variables,
                                                 Reporter& reporter);

}  // namespace shieldsynth::language

// The rules that come with the types of outputs.
#pragma once

#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// `NAME_valid` for each output with a code that names no value, and `NAME_connected` for each
/// output on a map. Linear in the legs.
std::vector<Rule> type_rules(const Alphabet& alphabet);

}  // namespace shieldsynth

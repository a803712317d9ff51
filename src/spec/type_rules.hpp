// The rules that come with the types of outputs and variables.
#pragma once

#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// `NAME_valid` for each output with a code that names no value and for each integer variable, and
/// `NAME_connected` for each output on a map.
std::vector<Rule> type_rules(const Specification& specification);

/// `NAME_at` for each output that is `at` an input. Its kind is `connected`.
std::vector<Rule> type_assumptions(const Specification& specification);

}  // namespace shieldsynth

// Finds where an assumption asks of an input what its type cannot hold.
#pragma once

#include <optional>
#include <string>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth::observing {

/// Such as "'prev(x) + 1' leaves the range 0..3 of 'x'", for the first comparison of an input with
/// a sum of earlier values that can lie outside its range.
std::optional<std::string> stray_demand(const Term& formula, const Specification& specification);

/// Whether each output that the formula reads is of a step before the latest input that it reads.
bool reads_only_earlier_outputs(const Term& formula, const Specification& specification);

}  // namespace shieldsynth::observing

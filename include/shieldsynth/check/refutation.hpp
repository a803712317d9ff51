// A refutation in words and as a trace.
#pragma once

#include <string>
#include <string_view>

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/trace/writer.hpp"

namespace shieldsynth {

/// As reports spell it, such as `transparency`.
std::string_view property_name(Property property);

/// One sentence that names the property, the step and the rules, with no full stop.
std::string refutation_text(const Refutation& refutation, const ProofOptions& options);

/// The inputs, the design's outputs and the corrected ones; the latches, and a flag at fault; and
/// each extra input, unless it is at rest throughout.
Trace refutation_trace(const Refutation& refutation, const Specification& specification,
                       const Candidate& candidate, const PortOptions& options);

}  // namespace shieldsynth

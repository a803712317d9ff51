// From a `.dfa` file to a rule.
#pragma once

#include "draft.hpp"

namespace shieldsynth {

/// `source` must outlive the draft.
Draft read_dfa(const Source& source, const LoadOptions& options, const Context& context,
               Diagnostics& warnings);

}  // namespace shieldsynth

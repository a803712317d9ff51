// The error for two edges of one state that match one letter and lead to different states.
#pragma once

#include <optional>
#include <string>

#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth {

struct OverlappingEdge {
  Location where;
  std::string target;  ///< As the message is to name it.
};

/// An error at the later edge, and a note at the earlier. `example` is a letter that both match.
Diagnostics overlap_diagnostics(const OverlappingEdge& earlier, const OverlappingEdge& later,
                                const std::optional<std::string>& example);

}  // namespace shieldsynth

#include "shieldsynth/translate/overlap.hpp"

#include <fmt/format.h>

namespace shieldsynth {

Diagnostics overlap_diagnostics(const OverlappingEdge& earlier, const OverlappingEdge& later,
                                const std::optional<std::string>& example) {
  return {{Severity::error, later.where,
           fmt::format(
               "the edges on lines {} and {} overlap{}, but one leads to {} and the other to {}",
               earlier.where.line, later.where.line, example ? ": both match " + *example : "",
               earlier.target, later.target)},
          {Severity::note, earlier.where,
           "the other edge; mend one, or let a line win with --overlap first or --overlap last"}};
}

}  // namespace shieldsynth

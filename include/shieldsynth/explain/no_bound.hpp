// Why a shield misses its bound on recovery, and what would do instead.
#pragma once

#include <string>

#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

/// The bound that was missed, and the slow recovery as a table. `synthesis` has the status
/// `no_bound` and came from these `options`.
std::string no_bound_text(const RuleAutomata& specification, const ExplicitOptions& options,
                          const ExplicitSynthesis& synthesis);

/// The kinds and bounds that do exist. For an admissible shield, costs a second synthesis.
std::string alternatives_text(const RuleAutomata& specification, const ExplicitOptions& options,
                              const ExplicitSynthesis& synthesis);

}  // namespace shieldsynth

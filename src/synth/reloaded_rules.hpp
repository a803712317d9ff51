// A part's rules, put so that the explicit engine can start from wherever a restart finds them.
//
// Each register that outlives a restart becomes one more input, which the rules read in their first
// step, in place of the register. One assumption says that those inputs are values that a restart
// may find, and that it succeeds. For `always x - prev(x) <= 1`, the first step has an input
// `x_before`, and demands `x - x_before <= 1`.
//
// So a restart is a reset of that shield: its monitor starts again from the true state, and its
// figures cover the runs after every restart.
#pragma once

#include <vector>

#include "shieldsynth/symbolic/restarts.hpp"

namespace shieldsynth {

struct ReloadedRules {
  Specification specification;
  /// By signal, the word of the solution's module that drives it: the design's, or a register.
  std::vector<ir::Id> sources;
};

/// Throws `Status::limit` for a preference that looks back.
ReloadedRules reloaded_rules(const Specification& part, const Observers& observers,
                             const RestartSolution& solution, const Context& context);

}  // namespace shieldsynth

// Why goals cannot be met, where the rules alone can be kept: what conflicts, and a play that
// loops.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

using IsRealizable = std::function<bool(const Specification&)>;

/// The part with as few goals, and then as few rules, as are still unrealizable. All assumptions
/// and promises are granted, and that each output names a value. Costs a verdict for each rule and
/// goal.
Specification minimal_goal_conflict(Specification part, const IsRealizable& is_realizable);

// The rest take a result of that.

/// The rules that count, and then the goals.
std::vector<std::string> goal_conflict_names(const Specification& conflict);
/// An error at the last goal, and a note at each other member.
Diagnostics goal_conflict_diagnostics(const Specification& conflict);
std::string goal_conflict_text(const Specification& conflict);
/// How the environment wins, as a table. It needs the rules' automata.
std::string looping_play_text(const Specification& conflict, const Context& context);
/// What would mend it.
std::string goal_remedy_text(const Specification& conflict);

/// Warns if the outputs can keep the environment from its promises from the start, and so meet the
/// part's goals by doing nothing for them.
void warn_of_blocked_promises(const Specification& part, const IsRealizable& is_realizable,
                              Diagnostics& warnings);

}  // namespace shieldsynth

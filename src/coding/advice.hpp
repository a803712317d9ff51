// What to tell a user whose specification ran into a limit.
#pragma once

#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth {

/// The same error, with notes on the rules that have the most states and on what to try.
Error with_advice(const Error& limit, const RuleAutomata& specification);

}  // namespace shieldsynth

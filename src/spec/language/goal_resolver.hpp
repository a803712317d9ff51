// The formulas of goals and promises.
#pragma once

#include "resolver.hpp"

namespace shieldsynth::language {

/// Whether an `assume` with this formula is meant as a promise.
bool speaks_of_eventually(const Expression& formula);

/// The condition `Goal::met` of a formula that is written out. `what` is "a goal" or "a promise".
/// Reports its errors and abandons the statement.
Term resolve_goal(const Expression& formula, std::string_view what, Names& names);

}  // namespace shieldsynth::language

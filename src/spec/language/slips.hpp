// Formulas that are valid, but seldom mean what their writer had in mind.
#pragma once

#include "syntax.hpp"

namespace shieldsynth::language {

/// `rule` must be a formula.
void warn_of_slips(const RuleSyntax& rule, Reporter& reporter);

}  // namespace shieldsynth::language

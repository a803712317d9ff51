// Formulas that are valid, but seldom mean what their writer had in mind.
#pragma once

#include "syntax.hpp"

namespace shieldsynth::language {

/// `formula` is that of `rule`, written out.
void warn_of_slips(const RuleSyntax& rule, const Expression& formula, Reporter& reporter);

}  // namespace shieldsynth::language

// Which signals a formula tests together, as hints for the variable order.
#pragma once

#include "shieldsynth/spec/term.hpp"
#include "variable_order.hpp"

namespace shieldsynth::language {

/// Linear in the term.
void add_affinities(const Term& term, std::vector<Affinity>& affinities);

}  // namespace shieldsynth::language

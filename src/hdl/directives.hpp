// Finds the directives and comments that show one text to one tool and another to the next.
#pragma once

#include <vector>

#include "tokens.hpp"

namespace shieldsynth::hdl {

/// `tokens` are those of a file as it is written. Text that only prints or asserts is no hazard.
std::vector<Hazard> directive_hazards(const Tokens& tokens);

}  // namespace shieldsynth::hdl

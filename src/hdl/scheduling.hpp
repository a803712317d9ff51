// Finds code whose meaning in a simulator depends on when it runs, which gates know nothing of:
// delays, incomplete sensitivity lists, reads of stale variables, and races.
#pragma once

#include <string_view>
#include <vector>

#include "design.hpp"
#include "tokens.hpp"

namespace shieldsynth::hdl {

/// `tokens` are those of the preprocessed text of `design`. Only `top` and the modules that it uses
/// are searched.
std::vector<Hazard> scheduling_hazards(const Tokens& tokens, std::string_view top,
                                       const Design& design);

}  // namespace shieldsynth::hdl

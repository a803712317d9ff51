// Whether a given condition always holds, by a short search of a SAT solver.
#pragma once

#include "task.hpp"

namespace shieldsynth::correcting {

/// Whether `bit` is 1 for all inputs and registers for which `known` holds. False says nothing: the
/// search has a fixed effort, and leaves out large words.
bool is_certain(Workshop& shop, ir::Id bit, const Words& known = {});

/// A constant if that is certain to be the value of `bit`, and else `bit`.
ir::Id settled(Workshop& shop, ir::Id bit);

}  // namespace shieldsynth::correcting

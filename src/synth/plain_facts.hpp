// The plainest things that are always true of some registers.
#pragma once

#include <set>
#include <span>
#include <utility>

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {

/// Pairs of conditions that never hold together, each pair in order. A condition that never holds
/// is paired with itself alone.
using Exclusions = std::set<std::pair<ir::Id, ir::Id>>;

/// The greatest set of exclusions that holds at first and that no step can break. The conditions
/// are these and their denials: a register of one bit, that one of `counters` is 0, and that
/// another register of up to three bits has some value. One induction step shows them all, so a
/// checker can find them again. Empty if the search would be long.
Exclusions plain_exclusions(ir::Builder& builder, std::span<const ir::Id> counters,
                            const Context& context);

}  // namespace shieldsynth

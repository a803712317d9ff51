// The `if` and `case` statements of a procedural block, as logic.
#pragma once

#include <utility>
#include <vector>

#include "logic.hpp"
#include "rtlil.hpp"

namespace shieldsynth::hdl {

/// Nets, and the values that they get.
using Assignments = std::vector<std::pair<Bit, Bit>>;

/// Reads the body of a process, up to its first `sync` or its `end`. What a branch assigns is x
/// where its condition has an x, and where a promise of `full_case` or `parallel_case` is broken.
Assignments read_branches(RtlilReader& reader, Logic& logic);

}  // namespace shieldsynth::hdl

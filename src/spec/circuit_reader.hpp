// From circuits to rules: a safety game in AIGER, or a Verilog module with assertions.
#pragma once

#include "draft.hpp"

namespace shieldsynth {

/// The text of `source` may be binary. Inputs that are not `controllable_...` are listed in
/// `Draft::undirected`.
Draft read_aiger_game(const Source& source, const Context& context);

/// All signals are listed in `Draft::undirected`. Runs Yosys.
Draft read_checker(const Source& source, const LoadOptions& options, const Context& context,
                   Diagnostics& warnings);

}  // namespace shieldsynth

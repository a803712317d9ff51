// What the checker makes of the latches of a file.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/check/aiger_reader.hpp"

namespace shieldsynth::check {

/// True if a cycle in reset leaves no latch with a value that an uninitialized one had a part in.
/// Those that the reset sets are then held inverted, so that they start as a reset leaves them.
bool start_as_after_reset(AigerCircuit& circuit, std::size_t reset_input, bool active_level);

/// The latches `NAME[0]`, `NAME[1]` and so on as a word each, with 0 for a bit that is missing.
/// Appends the name of each to `names`.
std::vector<std::vector<Literal>> named_registers(const AigerCircuit& circuit,
                                                  std::vector<std::string>& names);

}  // namespace shieldsynth::check

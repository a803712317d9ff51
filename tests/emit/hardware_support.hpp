// What the tests of Verilog, VHDL and the harness share.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/synth/synthesize.hpp"
#include "support/benches.hpp"

namespace shieldsynth::test {

/// `SHIELDSYNTH_SEED` moves on to other random cases.
std::uint64_t first_seed();

/// Throws if there is no shield.
Shield whole_shield_of(const std::vector<std::string>& texts, const SynthesisOptions& options = {});
/// None if the rules are unrealizable, the kind does not exist or the assumptions are refused.
std::optional<Shield> whole_shield_if_any(const std::vector<std::string>& texts,
                                          const SynthesisOptions& options);

void check_silent(const Scratch& scratch, const std::string& command);
/// Verilator's `-Wall` has nothing to say of the Verilog, and Yosys finds no loop or latch in it.
void check_lint_is_silent(const std::vector<Bench>& benches);

}  // namespace shieldsynth::test

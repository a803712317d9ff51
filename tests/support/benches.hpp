// Runs shields in hardware simulators, many at a time, and says what their ports should show.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

/// What drives the ports in one clock cycle. A control with no port is ignored.
struct Stimulus {
  Values letter;
  bool reset = false;  ///< In reset, whichever level that is.
  bool enable = true;
};

struct Bench {
  Shield shield;
  PortOptions options;  ///< The modules of one run have distinct names.
  std::vector<Stimulus> stimuli;
};

/// Random codes, valid or not. The run goes from mostly right to wild, so that much of it comes
/// before fail-safe mode or a broken assumption.
std::vector<Values> random_trace(const Shield& shield, std::size_t steps, std::uint64_t seed);

/// Some random traces with resets and pauses, as far as the options have those. Only without
/// power-on values does a reset come first.
Bench random_bench(Shield shield, const PortOptions& options, std::uint64_t seed);

/// The output ports just before each rising edge: the corrected outputs, then the flags.
using Waves = std::vector<Values>;

struct BenchRun {
  std::vector<Waves> waves;  ///< By bench. A cycle with an undefined bit is empty.
  std::string messages;      ///< All else that the simulation printed.
};

// Each connects the ports by position, and throws if the tool warns or fails.
/// `sources` are the files and flags for `iverilog`, as shell words.
BenchRun run_in_icarus(const Scratch& scratch, const std::string& sources,
                       const std::vector<Bench>& benches);
BenchRun run_in_ghdl(const Scratch& scratch, const std::string& sources,
                     const std::vector<Bench>& benches);

/// Writes `MODULE.EXTENSION` for each bench, and gives those names as shell words.
std::string write_benches(const Scratch& scratch, const std::vector<Bench>& benches,
                          const std::string& extension);

/// Writes the benches as `v`, `vhd`, `aag` or `aig`, runs them, and holds every cycle to the
/// interpreter. AIGER goes through Yosys to Icarus, and its benches have no reset or enable.
void check_benches(const std::vector<Bench>& benches, const std::string& extension);

}  // namespace shieldsynth::test

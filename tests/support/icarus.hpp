// Runs a shield's Verilog in Icarus, and makes up the runs of a faulty design.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/circuit/evaluator.hpp"
#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

/// What drives the ports in one clock cycle. A control with no port is ignored.
struct Stimulus {
  Letter letter;
  bool reset = false;  ///< In reset, whichever level that is.
  bool enable = true;
};

/// A design that keeps to the rules and the assumptions as it knows them, but in `error_percent` of
/// its steps sends any letter at all.
std::vector<Stimulus> faulty_run(const ExplicitShield& shield, Dice& dice, int steps,
                                 int error_percent);

struct IcarusRun {
  /// The ports just before each rising edge. `allowed` and `misstep` are no ports, and are false.
  std::vector<Answer> answers;
  std::string messages;  ///< All else that the simulation printed.
};

/// Drives `options.module`, with its ports connected by position. `sources` are the files and flags
/// for `iverilog`, as shell words. Throws if Icarus warns or fails, or an output is undefined.
IcarusRun run_in_icarus(const Scratch& scratch, const std::string& sources,
                        const RuleAutomata& specification, const PortOptions& options,
                        const std::vector<Stimulus>& stimuli);

}  // namespace shieldsynth::test

// The commands. Each returns its report and the files to write, and `main` delivers both.
#pragma once

#include "arguments.hpp"

namespace shieldsynth::cli {

/// Each `-o` with its format: its extension, or `--format` where it has none.
std::vector<OutputRequest> output_requests(const Arguments& arguments);

JobResult run_synthesize(const Arguments& arguments, const Context& context);
JobResult run_simulate(const Arguments& arguments, const Context& context);
JobResult run_verify(const Arguments& arguments, const Context& context);

}  // namespace shieldsynth::cli

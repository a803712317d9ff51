// Writing a command's files, its report and its summary: all or none, and never over an input.
#pragma once

#include "arguments.hpp"
#include "watchdog.hpp"

namespace shieldsynth::cli {

/// For a line that did not parse: any word but the report's own may be an input.
void note_possible_inputs(int argc, const char* const* argv, const Context& context);

/// Throws if the outputs that the command line names clash, or would replace a file that reads as
/// an input. It comes first, so that no work is done in vain.
void check_destinations(const Arguments& arguments, const Context& context);

/// Writes everything, and returns what is still to be said on standard error: the summary, if a
/// file has standard output. Throws `Error`.
std::string deliver(const Arguments& arguments, const Context& context, JobResult& result,
                    Watchdog& watchdog);

/// Writes the report of a run that failed, unless the report itself is what cannot be written.
void deliver_report_alone(const Arguments& arguments, const Context& context, const Report& report);

}  // namespace shieldsynth::cli

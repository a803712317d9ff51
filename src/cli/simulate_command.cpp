#include <unistd.h>

#include "commands.hpp"
#include "shieldsynth/base/output_paths.hpp"

namespace shieldsynth::cli {

JobResult run_simulate(const Arguments& arguments, const Context& context) {
  Job job = arguments.job;
  job.outputs = output_requests(arguments);
  const bool report_has_stdout = named_descriptor(arguments.report_path) == STDOUT_FILENO;
  if (job.outputs.empty() && !arguments.counts_only && !report_has_stdout) {
    const char* usual = isatty(STDOUT_FILENO) != 0 ? "table" : "csv";
    job.outputs.push_back({"-", arguments.format.empty() ? usual : arguments.format});
  }
  return run_simulation(job, arguments.stimulus, context);
}

}  // namespace shieldsynth::cli

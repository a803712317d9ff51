#include "commands.hpp"
#include "shieldsynth/job/verification.hpp"

namespace shieldsynth::cli {

JobResult run_verify(const Arguments& arguments, const Context& context) {
  Job job = arguments.job;
  job.outputs = output_requests(arguments);
  return run_verification(job, arguments.shield_path, context);
}

}  // namespace shieldsynth::cli

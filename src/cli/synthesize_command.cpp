#include <filesystem>

#include "commands.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::cli {

std::vector<OutputRequest> output_requests(const Arguments& arguments) {
  std::vector<OutputRequest> requests;
  for (const std::string& path : arguments.output_paths) {
    std::string format = std::filesystem::path(path).extension().string();
    if (format.empty()) format = arguments.format;
    if (format.starts_with('.')) format.erase(0, 1);
    if (format.empty()) {
      throw Error(Status::error,
                  "-o " + in_quotes(path) +
                      " has no extension to tell the format by; add one, or --format");
    }
    requests.push_back({path, format});
  }
  return requests;
}

JobResult run_synthesize(const Arguments& arguments, const Context& context) {
  Job job = arguments.job;
  job.outputs = output_requests(arguments);
  return run_job(job, context);
}

}  // namespace shieldsynth::cli

#include "delivery.hpp"

#include <unistd.h>

#include <algorithm>

#include "existing_file.hpp"
#include "shieldsynth/base/output_paths.hpp"

namespace shieldsynth::cli {
namespace {

bool owes_report(const Arguments& arguments) {
  return !arguments.report_path.empty() && arguments.command != Command::print;
}

/// With its file's name forgotten, an option takes the first input for it.
void refuse_to_lose(const std::string& path, const std::string& option,
                    const Arguments& arguments) {
  if (path.empty() || named_descriptor(path)) return;
  const ExistingFile file = look_at_file(path, arguments.job.ports.suffix);
  if (file.reads_as.empty() || (file.is_result && option == "-o")) return;
  throw Error(Status::error,
              "this file reads as " + file.reads_as + ", and " + option +
                  " would replace it; name another file after " + option + ", or remove this one",
              {path});
}

void check_report_path(const Arguments& arguments, const Context& context) {
  refuse_clashes({&arguments.report_path, 1}, context.inputs());
  for (const std::string& output : arguments.output_paths) {
    refuse_clashes(std::vector{output, arguments.report_path}, {});
  }
  refuse_to_lose(arguments.report_path, "--report", arguments);
}

}  // namespace

void note_possible_inputs(int argc, const char* const* argv, const Context& context) {
  for (int at = 1; at < argc; ++at) {
    const std::string word = argv[at];
    if (std::string_view(argv[at - 1]) == "--report" || word.starts_with("--report=")) continue;
    context.note_input(word);
    if (word.starts_with("--")) context.note_input(word.substr(word.find('=') + 1));
  }
}

void check_destinations(const Arguments& arguments, const Context& context) {
  for (const std::string& spec : arguments.job.specs) context.note_input(spec);
  if (!arguments.shield_path.empty()) context.note_input(arguments.shield_path);
  if (!arguments.stimulus.trace.empty()) context.note_input(arguments.stimulus.trace);
  refuse_clashes(arguments.output_paths, context.inputs());
  if (owes_report(arguments)) check_report_path(arguments, context);
  for (const std::string& output : arguments.output_paths) refuse_to_lose(output, "-o", arguments);
  refuse_to_lose(arguments.batch.junit, "--junit", arguments);
  if (arguments.batch.update_baseline) {
    refuse_to_lose(arguments.batch.baseline, "--baseline", arguments);
  }
}

std::string deliver(const Arguments& arguments, const Context& context, JobResult& result,
                    Watchdog& watchdog) {
  std::vector<OutputFile> files = std::move(result.files);
  if (owes_report(arguments)) {
    check_report_path(arguments, context);
    files.push_back({arguments.report_path, report_json(result.report)});
  }
  std::vector<std::string> paths;
  paths.reserve(files.size());
  for (const OutputFile& file : files) paths.push_back(file.path);
  refuse_clashes(paths, context.inputs());

  const bool taken = std::ranges::count(paths, STDOUT_FILENO, named_descriptor) > 0;
  if (!taken && !result.report.summary.empty()) files.push_back({"-", result.report.summary});
  write_files(files, [&] {
    watchdog.stand_down();
    exit_if_interrupted();
  });
  return taken ? result.report.summary : "";
}

void deliver_report_alone(const Arguments& arguments, const Context& context,
                          const Report& report) {
  if (!owes_report(arguments)) return;
  Report unheard;
  run_reported(unheard, context, [&] {
    check_report_path(arguments, context);
    write_files({{arguments.report_path, report_json(report)}});
  });
}

}  // namespace shieldsynth::cli

// The program: parses the command line, runs a command, and delivers its results.

#include <algorithm>
#include <csignal>

#include "commands.hpp"
#include "terminal.hpp"

namespace shieldsynth::cli {
namespace {

bool is_standard_output(std::string_view path) { return path == "-" || path == "/dev/stdout"; }

JobResult run_command(const Arguments& arguments, const Context& context) {
  switch (arguments.command) {
    case Command::print:
      return {.report = {.summary = arguments.text}};
    case Command::synthesize:
      return run_synthesize(arguments, context);
  }
  throw Error(Status::internal, "a bug in shieldsynth: a command has no handler");
}

/// Writes the files, the report and the summary, all or none. The summary goes to standard error
/// when a file has standard output.
void deliver(const Arguments& arguments, const Report& report, std::vector<OutputFile> files) {
  if (!arguments.report_path.empty() && arguments.command != Command::print) {
    files.push_back({arguments.report_path, report_json(report)});
  }
  const bool taken = std::ranges::any_of(files, is_standard_output, &OutputFile::path);
  if (!taken) files.push_back({"-", report.summary});
  write_files(files);
  if (taken) print_to_stderr(report.summary);
}

int run(int argc, const char* const* argv) {
  std::signal(SIGPIPE, SIG_IGN);
  Arguments arguments;
  JobResult result;
  Report& report = result.report;
  run_reported(report, Context(), [&] { parse_arguments(argc, argv, arguments); });
  report.kind = arguments.job.kind;

  ProgressLine progress;
  const Context context(arguments.limits, progress.callback());
  if (report.status == Status::ok) {
    run_reported(report, context, [&] { result = run_command(arguments, context); });
  }
  progress.erase();
  print_diagnostics(report.diagnostics);

  const std::size_t printed = report.diagnostics.size();
  run_reported(report, context, [&] { deliver(arguments, report, std::move(result.files)); });
  if (report.diagnostics.size() > printed) {
    print_diagnostics({report.diagnostics.back()});
    // The report is still owed, with the new status, unless it is what could not be written.
    Report second_try = report;
    run_reported(second_try, context, [&] { deliver(arguments, report, {}); });
  }
  return exit_code(report.status);
}

}  // namespace
}  // namespace shieldsynth::cli

int main(int argc, char** argv) { return shieldsynth::cli::run(argc, argv); }

// The program: parses the command line, runs a command, and delivers its results.

#include <csignal>

#include "commands.hpp"
#include "delivery.hpp"
#include "shieldsynth/job/inspection.hpp"
#include "terminal.hpp"

namespace shieldsynth::cli {
namespace {

JobResult run_command(const Arguments& arguments, const Context& context, FolderLock& lock) {
  switch (arguments.command) {
    case Command::print:
      return {.report = {.summary = arguments.text}};
    case Command::synthesize:
      return run_synthesize(arguments, context);
    case Command::check:
      return run_inspection(arguments.job, context);
    case Command::simulate:
      return run_simulate(arguments, context);
    case Command::verify:
      return run_verify(arguments, context);
    case Command::batch:
      return run_batch(arguments.batch, context, lock);
  }
  throw Error(Status::internal, "a bug in shieldsynth: a command has no handler");
}

/// Runs the command, unless the report already holds a usage error, and delivers what came of it.
/// Returns what is still to be said on standard error.
std::string run_watched(const Arguments& arguments, const Context& context, ProgressLine& progress,
                        JobResult& result) {
  Watchdog watchdog(context, [&](const std::string& cause) {
    Report stopped{.kind = arguments.job.kind.value_or(Kind::admissible)};
    run_reported(stopped, context, [&] { context.refuse(cause); });
    progress.erase();
    print_diagnostics(stopped.diagnostics);
    deliver_report_alone(arguments, context, stopped);
  });
  FolderLock lock;
  Report& report = result.report;
  if (report.status == Status::ok) {
    run_reported(report, context, [&] { check_destinations(arguments, context); });
  }
  if (report.status == Status::ok) {
    run_reported(report, context, [&] { result = run_command(arguments, context, lock); });
  }
  progress.erase();
  exit_if_interrupted();
  print_diagnostics(report.diagnostics);

  const Diagnostics printed = report.diagnostics;
  std::string rest;
  run_reported(report, context, [&] { rest = deliver(arguments, context, result, watchdog); });
  if (report.diagnostics.size() > printed.size()) {
    exit_if_interrupted();  // The signal may be why a write failed.
    const Diagnostic& fault = report.diagnostics.back();
    if (printed.empty() || render(fault) != render(printed.back())) print_diagnostics({fault});
    deliver_report_alone(arguments, context, report);
  }
  return rest;
}

int run(int argc, const char* const* argv) {
  // With these ignored, a closed pipe and a file size limit are errors like a full disk.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // A caller that ignores it would hide how our children end.
  Arguments arguments;
  JobResult result;
  run_reported(result.report, Context(), [&] { parse_arguments(argc, argv, arguments); });
  result.report.kind = arguments.job.kind.value_or(Kind::admissible);
  arguments.job.measures = !arguments.report_path.empty();

  ProgressLine progress;
  const Context context(arguments.limits, [&](const Progress& now) {
    throw_if_interrupted();
    progress.advise(context);
    progress.show(now);
  });
  if (result.report.status != Status::ok) note_possible_inputs(argc, argv, context);
  print_to_stderr(run_watched(arguments, context, progress, result));
  return exit_code(result.report.status);
}

}  // namespace
}  // namespace shieldsynth::cli

int main(int argc, char** argv) { return shieldsynth::cli::run(argc, argv); }

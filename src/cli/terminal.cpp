#include "terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "shieldsynth/coding/monitor_cost.hpp"

namespace shieldsynth::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0 && environment("TERM") != "dumb"; }

}  // namespace

void print_to_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_diagnostics(const Diagnostics& diagnostics) {
  const bool colour = stderr_is_terminal() && environment("NO_COLOR").empty();
  for (const Diagnostic& diagnostic : diagnostics) print_to_stderr(render(diagnostic, colour));
}

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < 1 || !stderr_is_terminal()) return;
  std::string line = fmt::format("{}{:.0f} s: {}", kEraseLine, progress.seconds, progress.stage);
  if (progress.total != 0) {
    line += fmt::format(" ({} of {})", progress.done, progress.total);
  } else if (progress.done != 0) {
    line += fmt::format(" ({})", progress.done);
  }
  shown_ = true;
  print_to_stderr(line);
}

void ProgressLine::advise(const Context& context) {
  if (advised_ || !waits_on_monitor(context.stage_seconds(), context.stage())) return;
  advised_ = true;
  erase();
  print_diagnostics({{Severity::note,
                      {},
                      "still working on the monitor, which grows with the sets of states that the "
                      "design may believe it is in; --kind permissive needs none"}});
}

void ProgressLine::erase() {
  if (shown_.exchange(false)) print_to_stderr(kEraseLine);
}

}  // namespace shieldsynth::cli

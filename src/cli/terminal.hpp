// What the program shows a person: diagnostics, and a progress line.
#pragma once

#include <atomic>
#include <string_view>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/diagnostics.hpp"

namespace shieldsynth::cli {

/// On standard error, in colour if that is a terminal and `NO_COLOR` is not set.
void print_diagnostics(const Diagnostics& diagnostics);

void print_to_stderr(std::string_view text);

/// One line on standard error, if that is a terminal, for work that has lasted over a second.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void show(const Progress& progress);
  /// Says once, on any standard error, that the monitor is what takes the time.
  void advise(const Context& context);
  /// May be called from any thread.
  void erase();

 private:
  std::atomic<bool> shown_ = false;
  bool advised_ = false;
};

}  // namespace shieldsynth::cli

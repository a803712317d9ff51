// Shields with traces and right answers, and the ways of running them in each output format.
#pragma once

#include <string>
#include <vector>

#include "support/benches.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

struct Subject {
  std::string name;  ///< Of its module and its files.
  Shield shield;
  std::vector<Values> trace;

  [[nodiscard]] const std::vector<Signal>& signals() const { return shield.specification.signals; }
  [[nodiscard]] std::vector<std::string> flags() const;
  /// The interpreter's answers, a line for each step: the corrected codes, the flags, and with
  /// `allowed` that flag too. Each number has a space before it.
  [[nodiscard]] std::string answers(bool allowed) const;
};

/// Writes `NAME.EXTENSION` for each subject, and `NAME.trace` with a line of codes for each step.
void write_subjects(const Scratch& scratch, const std::vector<Subject>& subjects,
                    const std::string& extension);

/// One C program that holds all the subjects' headers. It writes `NAME.answers` for each.
std::string c_driver(const std::vector<Subject>& subjects);

/// Checks each `NAME.answers` against the interpreter, and removes it.
void check_answers(const Scratch& scratch, const std::vector<Subject>& subjects, bool allowed);

/// Runs a command that must succeed, and gives its standard output.
std::string succeed(const Scratch& scratch, const std::string& command);

/// The first of `candidates` that imports `module`; empty, with a warning, if none does.
std::string python_with(const std::string& module, const std::vector<std::string>& candidates);
/// Empty if Selenium, Chromium or its driver is missing.
std::string browser_python();
std::string gymnasium_python();
/// The command that runs a script of `tests/emit/drivers`, with our program in `$SHIELDSYNTH`.
std::string driver_command(const std::string& python, const std::string& script);

}  // namespace shieldsynth::test

// How a test says that it cannot run, for want of a tool or of the published files.
#pragma once

#include <optional>
#include <string>

namespace shieldsynth::test {

/// Reports the running test case, or the part of it that `reason` names, as skipped. It returns,
/// so the caller leaves out what cannot run. The report goes to standard error, and to the file
/// that SHIELDSYNTH_SKIP_LOG names.
void skip(const std::string& reason);

/// Whether the program is on the PATH. If not, the test is reported as skipped.
[[nodiscard]] bool need_tool(const std::string& name);

/// As `shared_path`. If the path is not there, the test is reported as skipped.
[[nodiscard]] std::optional<std::string> need_shared(const std::string& relative);

/// For `main`: empties the log, and says how to learn the name of the running test case.
void start_skip_log(std::string (*running_test)());

}  // namespace shieldsynth::test

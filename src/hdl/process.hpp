// Runs another program, with no shell and under the run's time limit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth::hdl {

/// The whole path of the first executable file of this name on the PATH.
std::optional<std::string> find_program(std::string_view name);

struct ProcessResult {
  int code = 0;    ///< The exit code, if it was not ended by a signal.
  int signal = 0;  ///< Or 0.
  std::string out;
  std::string err;
};

/// `command[0]` is a whole path. The three standard streams are files with no name, so nothing is
/// left behind. Ends the program and throws `Status::limit` when time or memory runs out.
ProcessResult run_process(const std::vector<std::string>& command, const std::string& folder,
                          std::string_view input, const Context& context);

}  // namespace shieldsynth::hdl

// A folder with rules and an earlier shield, in which a test types commands as a user would.
#pragma once

#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/samples.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {

class Desk : public Scratch {
 public:
  Desk() {
    write("good.txt", kDeadlineRules);
    write("huge.txt", kHugeRules);
    write("shield.v", "earlier");
  }

  /// Runs a shell command with our program on the PATH.
  Outcome type(const std::string& command) const {
    const std::string folder = std::filesystem::path(program()).parent_path();
    return shell("PATH=" + shell_quoted(folder) + ":$PATH\n" + command);
  }

  [[nodiscard]] nlohmann::json report() const { return nlohmann::json::parse(read("report.json")); }

  /// Checks that the earlier shield is there, and no temporary file.
  void check_untouched() const {
    CHECK(read("shield.v") == "earlier");
    CHECK(shell("find . -name '.shieldsynth-*'").out.empty());
  }
};

}  // namespace shieldsynth::test

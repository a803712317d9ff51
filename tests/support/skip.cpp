#include "support/skip.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <set>

#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

std::string (*name_of_running_test)() = nullptr;

void write_skip_log(const std::string& text, std::ios::openmode mode) {
  if (const char* log = std::getenv("SHIELDSYNTH_SKIP_LOG")) std::ofstream(log, mode) << text;
}

}  // namespace

void skip(const std::string& reason) {
  static std::set<std::string> reported;  // A case runs once for each of its sections.
  const std::string name = name_of_running_test != nullptr ? name_of_running_test() : "";
  const std::string line = "SKIPPED \"" + name + "\": " + reason + "\n";
  if (!reported.insert(line).second) return;
  std::cerr << line;
  write_skip_log(line, std::ios::app);
}

bool need_tool(const std::string& name) {
  const bool found = Scratch().shell("command -v " + shell_quoted(name)).code == 0;
  if (!found) skip(name + " is not on the PATH");
  return found;
}

std::optional<std::string> need_shared(const std::string& relative) {
  std::optional<std::string> path = shared_path(relative);
  if (!path) skip("there is no ../shared/" + relative);
  return path;
}

void start_skip_log(std::string (*running_test)()) {
  name_of_running_test = running_test;
  write_skip_log("", std::ios::trunc);
}

}  // namespace shieldsynth::test

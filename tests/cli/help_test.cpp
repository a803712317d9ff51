#include <sstream>

#include "desk.hpp"

namespace shieldsynth::test {
namespace {

/// What bash offers for the last of the words.
std::string completions(const std::string& words) {
  const std::string script =
      R"(source "$0"; COMP_WORDS=(shieldsynth "$@"); COMP_CWORD=$#; _shieldsynth shieldsynth; )"
      R"(echo -n "${COMPREPLY[*]}")";
  return Desk()
      .type("bash -c " + shell_quoted(script) + " " +
            shell_quoted(source_path("packaging/shieldsynth.bash")) + " " + words)
      .out;
}

TEST_CASE("bash completes commands, options and choices") {
  CHECK(completions("ba") == "batch");
  CHECK(completions("go") == "good.txt");
  CHECK(completions("good.txt --ki") == "--kind");
  CHECK(completions("good.txt --kind p") == "permissive");
  CHECK(completions("good.txt --reset = async") == "async async-low");
  CHECK(completions("batch --sh") == "--shard");
  CHECK(completions("good.txt --sh").empty());
}

TEST_CASE("each command has help with examples, and the manuals have each of its options") {
  const std::string command = GENERATE("", "check", "simulate", "verify", "batch");
  const Desk desk;
  const Outcome help = desk.type("shieldsynth " + command + " --help");
  CHECK(help.code == 0);
  CHECK(help.err.empty());
  CHECK_CONTAINS(help.out, "Examples:\n  shieldsynth " + command);

  const std::string page = read_file(source_path("docs/command-line.md"));
  const std::string manual =
      desk.shell("tr -d '\\\\' < " + shell_quoted(source_path("packaging/shieldsynth.1.in"))).out;
  std::istringstream options(completions(command + " --"));
  std::size_t count = 0;
  for (std::string option; options >> option; ++count) {
    INFO(option);
    CHECK(page.find(option) != std::string::npos);
    CHECK(manual.find(option) != std::string::npos);
  }
  CHECK(count > 5);
}

}  // namespace
}  // namespace shieldsynth::test

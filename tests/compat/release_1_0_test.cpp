// What was written for release 1.0, or by it, still works. Only the program and the stable header
// are used here, so that no change inside can change these tests.
#include <sstream>
#include <string>

#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

using Json = nlohmann::json;

/// A copy of the frozen files, with this build's programs on the PATH.
class Frozen : public Scratch {
 public:
  Frozen() {
    std::filesystem::copy(source_path("tests/compat/release_1_0"), path(""),
                          std::filesystem::copy_options::recursive);
  }

  Outcome run(const std::string& command, int code = 0) const {
    const std::string folder = shell_quoted(std::filesystem::path(program()).parent_path());
    Outcome outcome =
        shell("export LC_ALL=C PATH=" + folder + ":" + folder + "/tests:$PATH\n" + command);
    INFO(command << '\n' << outcome.out.substr(0, 2000) << outcome.err);
    CHECK(outcome.code == code);
    return outcome;
  }
  [[nodiscard]] Json json(const std::string& name) const { return Json::parse(read(name)); }
};

/// Sizes, times and wording may differ between releases.
bool may_differ(const std::string& key) {
  return key == "version" || key == "seconds" || key == "message" || key == "registers" ||
         key == "gates" || key == "monitor_states" || key == "positions";
}

/// Checks that `now` has all that `then` had. It may have more keys.
void check_holds(const Json& now, const Json& then, const std::string& place) {
  INFO(place);
  if (then.is_object() && now.is_object()) {
    for (const auto& member : then.items()) {
      INFO(member.key());
      CHECK(now.contains(member.key()));
      if (!now.contains(member.key()) || may_differ(member.key())) continue;
      check_holds(now[member.key()], member.value(), member.key());
    }
  } else if (then.is_array() && now.is_array() && now.size() == then.size()) {
    for (std::size_t at = 0; at < then.size(); ++at) {
      check_holds(now[at], then[at], then[at].dump().substr(0, 200));
    }
  } else {
    CHECK(now == then);
  }
}

}  // namespace

TEST_CASE("the commands and programs of release 1.0 give what they gave") {
  const Frozen frozen;
  std::istringstream runs(frozen.run("grep -v '^#' runs").out);
  int count = 0;
  std::string file;
  std::string command;
  for (int code = 0; runs >> file >> code && std::getline(runs, command); ++count) {
    INFO(file << ":" << command);
    const std::string now = frozen.run(command, code).out;
    if (file.ends_with(".json")) {
      check_holds(Json::parse(now, nullptr, false), frozen.json("recorded/" + file), file);
    } else {
      CHECK(now == frozen.read("recorded/" + file));
    }
  }
  CHECK(count == 20);
}

TEST_CASE("the words that the language has gained are still names, wherever a name can stand") {
  const Frozen frozen;
  frozen.run("cd words && ./expand");
  frozen.run("shieldsynth batch words/manifest.json --out-dir out --baseline recorded/words.json");
  const Json summary = frozen.json("out/summary.json");
  CHECK(summary["jobs"].size() == frozen.json("recorded/words.json")["jobs"].size());
}

TEST_CASE("a batch goes on in a folder of release 1.0") {
  const Frozen frozen;
  const Json then = frozen.json("recorded/folder/summary.json");
  const std::string batch = "shieldsynth batch small.json --out-dir recorded/folder";
  SECTION("with the same results") {
    frozen.run(batch);
    check_holds(frozen.json("recorded/folder/summary.json"), then, "summary");
    CHECK_CONTAINS(frozen.run(batch).out, "0 run, 2 unchanged");
  }
  SECTION("and removes a shield of that release which is no longer right") {
    frozen.run("echo 'rule never_kept: never emergency' >>specs/traffic.txt");
    frozen.run(batch, 1);
    CHECK_FALSE(std::filesystem::exists(frozen.path("recorded/folder/traffic/shield.v")));
  }
}

}  // namespace shieldsynth::test

#include "shieldsynth/batch/folder_lock.hpp"

#include <filesystem>

#include "project.hpp"

namespace shieldsynth::test {

TEST_CASE("only different shards of one count share a folder") {
  const Project project;
  std::filesystem::create_directory(project.path("out"));
  const auto refused = [&](const std::vector<std::string>& options) {
    const Outcome run = project.batch(options);
    return run.code == 2 && run.err.find("another batch is using") != std::string::npos;
  };
  {
    FolderLock whole;
    REQUIRE(whole.take(project.path("out"), 0, 1));
    CHECK(refused({}));
    CHECK(refused({"--collect"}));
    CHECK(refused({"--shard", "1/3"}));
    CHECK(project.shell("ls out").out.empty());
  }
  {
    FolderLock shard;
    REQUIRE(shard.take(project.path("out"), 1, 3));
    CHECK(refused({}));
    CHECK(refused({"--collect"}));
    for (const char* other : {"1/3", "0/2", "0/4", "99999/100000"}) {
      CHECK(refused({"--shard", other}));
    }
    for (const char* other : {"0/3", "2/3"}) CHECK(project.batch({"--shard", other}).code == 0);
  }
  CHECK(project.batch().code == 0);
}

TEST_CASE("a batch holds its folder until its summaries are written, or it is killed") {
  const Project project;
  // The first batch opens the pipe to write a summary, and then waits on the second pipe.
  const Outcome run = project.shell("run() { " + shell_quoted(program()) +
                                    R"( batch jobs.json --out-dir out "$@"; }
      mkdir out; mkfifo out/summary.json junit.xml
      )" + shell_quoted(program()) + R"( batch jobs.json --out-dir out --junit junit.xml & first=$!
      timeout 100 cat out/summary.json >/dev/null; rm out/summary.json
      run >/dev/null; echo $?
      kill -9 $first; wait
      run >/dev/null; echo $?)");
  CHECK(run.out == "2\n0\n");
}

}  // namespace shieldsynth::test

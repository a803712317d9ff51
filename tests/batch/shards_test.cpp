#include "project.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("collecting names what is missing, and then gives the results of a single run") {
  const Project project;
  REQUIRE(project.batch({}, "single").code == 0);
  CHECK(project.batch({"--shard", "0/3"}).code == 0);
  CHECK(!std::filesystem::exists(project.path("out/summary.json")));

  const Outcome early = project.batch({"--collect", "--baseline", "b.json", "--update-baseline"});
  CHECK(early.code == 1);
  for (const char* part : {"shard 1/3 is", "shard 2/3 is", "'ring5'", "'ring6'", "'ring8'"}) {
    CHECK_CONTAINS(early.err, part);
  }
  CHECK(project.json("out/summary.json")["missing_shards"] == nlohmann::json{"1/3", "2/3"});
  CHECK(!std::filesystem::exists(project.path("out/ring5")));
  CHECK(!std::filesystem::exists(project.path("b.json")));

  CHECK(project.batch({"--shard", "1/3", "--timeout", "500"}).code == 0);
  CHECK(project.batch({"--shard", "2/3"}).code == 0);
  CHECK(project.batch({"--collect"}).code == 0);
  CHECK(project.results("out") == project.results("single"));

  project.write("maps/ring7.txt", ring_map(9));
  const Outcome stale = project.batch({"--collect"});
  CHECK(stale.code == 1);
  CHECK_CONTAINS(stale.err, "job 'ring7': its result is missing or out of date (shard 0/3)");
}

TEST_CASE("a shard may be empty, but must be one of its count") {
  const Project project;
  CHECK(project.batch({"--shard", "7/8"}).code == 0);
  for (const char* bad : {"3/3", "1", "-1/2", "0/0", "a/b", "0/2x", "0/99999999999999999999"}) {
    CHECK(project.batch({"--shard", bad}).code == 2);
  }
  CHECK(project.batch({"--shard", "0/2", "--collect"}).code == 2);
}

TEST_CASE("the recipe for GNU parallel gives the same shields, whatever the names") {
  const Project project;
  REQUIRE(project.batch({}, "single").code == 0);
  const std::string odd = "-o $(touch run) {.} 'x";
  project.write(odd + ".json", project.read("jobs.json"));
  const Outcome run =
      project.shell("SHIELDSYNTH=" + shell_quoted(program()) + " " +
                    shell_quoted(source_path("examples/cluster/with-parallel")) + " " +
                    shell_quoted(odd + ".json") + " " + shell_quoted(odd) + " 3");
  INFO(run.err);
  REQUIRE(run.code == 0);
  CHECK(project.results(odd) == project.results("single"));
  CHECK(!std::filesystem::exists(project.path("run")));
}

}  // namespace
}  // namespace shieldsynth::test

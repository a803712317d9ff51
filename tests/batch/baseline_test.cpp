#include "shieldsynth/batch/baseline.hpp"

#include "project.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("only a worse k or l is a regression, and time never is") {
  const auto problems = [](Figure k, Figure l) {
    const JobOutcome before{.status = Status::ok, .k = 2, .l = 5, .gates = 1};
    JobOutcome now{.status = Status::ok, .k = k, .l = l, .gates = 999, .seconds = 999};
    compare_with_baseline(before, now);
    return now.problems;
  };
  using Lines = std::vector<std::string>;
  CHECK(problems(2, 5).empty());
  CHECK(problems(1, 4).empty());
  CHECK(problems(3, 5) == Lines{"k got worse, from 2 to 3"});
  CHECK(problems(std::nullopt, 6) ==
        Lines{"k got worse, from 2 to null", "l got worse, from 5 to 6"});
}

TEST_CASE("a baseline catches a changed language, a changed status and a job that is gone") {
  const Project project;
  const std::vector<std::string> guarded = {"--baseline", "base.json", "--junit", "junit.xml"};
  CHECK(project.batch(guarded).code == 2);
  CHECK(project.batch({"--update-baseline"}).code == 2);
  REQUIRE(project.batch({"--baseline", "base.json", "--update-baseline"}).code == 0);
  const std::string stored = project.read("base.json");
  CHECK(std::ranges::count(stored, '\n') == 5 + 5);

  project.write("roz.txt", "rule reworded: always loc == 2 -> next loc != 2\n");
  project.write("maps/new.txt", ring_map(9));
  const Outcome same = project.batch(guarded);
  CHECK(same.code == 0);
  CHECK_CONTAINS(same.err, "warning: job 'new' is not in the baseline");

  // This keeps the states, k and l.
  project.shell("sed -i 's/roz = 2/roz = 4/' maps/ring4.txt; rm maps/ring5.txt");
  project.write("roz.txt", "rule leave: never throughout[1] loc in roz\n");
  project.write("maps/ring6.txt", kMalformedRules);
  const Outcome changed = project.batch(guarded);
  CHECK(changed.code == 1);
  CHECK_CONTAINS(changed.err, "job 'ring4': language changed");
  CHECK_CONTAINS(changed.err, "job 'ring5' is in the baseline, but missing");
  CHECK_CONTAINS(changed.err, "status changed from ok to error");
  CHECK(project.json("out/summary.json")["status"] == "regression");
  CHECK_CONTAINS(project.read("junit.xml"), R"(tests="6" failures="3")");
  CHECK(project.read("base.json") == stored);
}

TEST_CASE("a damaged baseline is refused at the place") {
  const auto fault = [](const std::string& text) -> std::string {
    try {
      parse_baseline(decode_source("base.json", text));
    } catch (const Error& error) {
      return render(error.diagnostics().at(0));
    }
    return "accepted";
  };
  CHECK(fault("\xEF\xBB\xBF{\"schema\": 1,\r\n\"jobs\": {}}") == "accepted");
  CHECK_CONTAINS(fault("{\"schema\": 1,\n<<<<<<< HEAD\n"),
                 "base.json:2:1: error: this is not valid");
  CHECK_CONTAINS(fault(R"({"schema": 9, "jobs": {}})"), "reads schema 1, not 9");
  CHECK_CONTAINS(fault(R"({"schema": 1, "jobs": {"a": {"status": "ok"}}})"), "'states' is missing");
}

TEST_CASE("the example of a user's workflow passes") {
  const Scratch scratch;
  const Outcome run =
      scratch.shieldsynth({"batch", source_path("examples/ci/manifest.json"), "--out-dir", "out",
                           "--baseline", source_path("examples/ci/baseline.json")});
  CHECK(run.code == 0);
  CHECK(run.err.empty());
}

}  // namespace
}  // namespace shieldsynth::test

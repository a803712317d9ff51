#include "project.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("a batch writes what single runs write") {
  const Project project;
  REQUIRE(project.batch().code == 0);
  REQUIRE(project.shieldsynth({"roz.txt", "maps/ring6.txt", "-o", "one.v"}).code == 0);
  CHECK(project.read("out/ring6/shield.v") == project.read("one.v"));
  const nlohmann::json summary = project.json("out/summary.json");
  CHECK(summary["status"] == "ok");
  REQUIRE(summary["jobs"].size() == 5);
  CHECK(summary["jobs"][2]["states"] == 6);
  CHECK(summary["jobs"][2]["l"] == project.json("out/ring6/report.json")["recovery"]["l"]);
}

TEST_CASE("each bad job gets its own status, and the good ones finish") {
  const Project project;
  // A map that never comes keeps its job from noticing the time, so that it has to be killed.
  project.write("stuck.txt", "map site from \"pipe.csv\"\noutput loc : site\n");
  REQUIRE(project.shell("mkfifo pipe.csv").code == 0);
  project.set_jobs(R"(
      {"name": "malformed", "specs": ["malformed.txt"]},
      {"name": "impossible", "specs": ["impossible.txt"], "expect": {"status": "unrealizable"}},
      {"name": "time", "specs": ["huge.txt"], "timeout": 0.05},
      {"name": "memory", "specs": ["huge.txt"], "max_memory": "20M"},
      {"name": "stuck =1", "specs": ["stuck.txt"], "timeout": 0.05},
      {"name": "wrong", "specs": ["good.txt"], "expect": {"states": 9, "k": null}},
      {"name": "blocked", "specs": ["good.txt"]},
      {"name": "{each}", "each": "maps/*.txt"})");
  project.write("out/blocked", "a file where the job's folder would be");
  const Outcome run = project.batch({"-j", "3"});
  CHECK(run.code == 1);
  CHECK_CONTAINS(run.out, "12 jobs: 6 as expected, 6 failed");
  CHECK_CONTAINS(run.err, "job 'wrong': states is 2, expected 9; k is 1, expected null");
  CHECK_CONTAINS(run.err, "out/blocked: cannot make the folder");
  const auto check_job = [&](const std::string& name, const char* status, const char* message) {
    const nlohmann::json report = project.json("out/" + name + "/report.json");
    CHECK(report["status"] == status);
    CHECK_CONTAINS(report.dump(), message);
    CHECK(!std::filesystem::exists(project.path("out/" + name + "/shield.v")));
  };
  check_job("malformed", "error", R"("file":"malformed.txt","line":2)");
  check_job("impossible", "unrealizable", R"("input_bits":1)");
  check_job("time", "limit", "time limit of 0.05 s");
  check_job("memory", "limit", "memory limit of 20 MB");
  check_job("stuck =1", "limit", "time limit of 0.05 s");
  CHECK_CONTAINS(project.read("out/ring8/shield.v"), "endmodule");
}

TEST_CASE("a second run redoes just what has changed") {
  const Project project;
  project.write("site/legs.csv", "from,to\na,b\n");
  project.write("site/spec.txt", "map site from \"legs.csv\"\noutput loc : site\n");
  project.write("site/rule.txt", "rule r: never loc == c\n");
  const auto set_jobs = [&](const std::string& more) {
    project.set_jobs(R"({"name": "site", "specs": ["site/spec.txt", "site/rule.txt"]},
                        {"name": "good", "specs": ["good.txt"])" +
                     more + "}");
  };
  const auto check_runs = [&](int count) {
    CHECK_CONTAINS(project.batch().out, "(" + std::to_string(count) + " run, ");
    project.batch({"--force"}, "afresh");
    CHECK(project.results("out") == project.results("afresh"));
  };
  set_jobs("");
  check_runs(2);
  const std::string summary = project.read("out/summary.json");
  project.shell("touch good.txt");
  check_runs(0);
  CHECK(project.read("out/summary.json") == summary);
  CHECK_CONTAINS(
      project
          .shell("cd maps && " + shell_quoted(program()) + " batch ../jobs.json --out-dir ../out")
          .out,
      "(0 run, ");

  // The job failed for want of a waypoint, and only the map that it refers to changes.
  project.write("site/legs.csv", "from,to\na,c\n");
  check_runs(1);
  CHECK(project.json("out/summary.json")["status"] == "ok");
  set_jobs(R"(, "expect": {"states": 2})");
  check_runs(0);
  for (const char* option : {R"(, "define": {"N": 2})", R"(, "reset": "none")",
                             R"(, "timeout": 99)", R"(, "formats": ["aag"])", ""}) {
    set_jobs(option);
    check_runs(1);
  }
  CHECK(project.shell("ls -A out/good").out == "record.json\nreport.json\nshield.v\n");
  for (const char* damage : {"rm out/good/shield.v", "echo >> out/site/shield.v",
                             "rm out/good/report.json", "echo '{' > out/good/record.json"}) {
    project.shell(damage);
    check_runs(1);
  }
  project.write("good.txt", kImpossibleRules);
  check_runs(1);
  CHECK(!std::filesystem::exists(project.path("out/good/shield.v")));
}

TEST_CASE("after kill -9 at any moment, a rerun ends as an undisturbed run does") {
  const Project project;
  for (int size = 9; size < 30; ++size) {
    project.write("maps/ring" + std::to_string(size) + ".txt", ring_map(size));
  }
  REQUIRE(project.batch({}, "calm").code == 0);
  // Each is killed as soon as that many folders exist, which is while files are being written.
  for (const int folders : {1, 4, 9, 15, 22}) {
    project.shell("rm -rf out; " + shell_quoted(program()) +
                  " batch jobs.json --out-dir out & until set -- out/*/; [ -d $1 -a $# -ge " +
                  std::to_string(folders) + " ]; do :; done; kill -9 $!; wait");
    project.write("out/ring4/.shieldsynth-1-0.tmp", "half a file");
    CHECK(project.batch().code == 0);
    CHECK(project.results("out") == project.results("calm"));
  }
}

TEST_CASE("a batch writes over none of its inputs") {
  const Project project;
  project.write("legs.csv", "a,b\n");  // Too short to be told by its shape.
  project.write("site.txt", "map site from \"legs.csv\"\noutput loc : site\n");
  project.set_jobs(R"({"name": "site", "specs": ["site.txt"]})");
  for (const std::string input : {"jobs.json", "site.txt", "legs.csv", "legs.csv"}) {
    const std::string before = project.read(input);
    const Outcome run = project.batch({"--junit", input});
    CHECK(run.code == 2);
    CHECK_CONTAINS(run.err, input == "legs.csv" ? "also the input" : "reads as a");
    CHECK(project.read(input) == before);
  }
}

TEST_CASE("odd names stay text in CSV and XML") {
  const Project project;
  project.write("odd/=1+1.txt", kDeadlineRules);
  project.write("odd/<a href=\"x\">&, $(touch run)\n\x01é.txt", kMalformedRules);
  project.set_jobs(R"({"name": "{each}", "each": "odd/*"})");
  const Outcome run = project.batch({"--junit", "junit.xml"});
  CHECK(run.code == 1);
  CHECK((run.out + run.err).find('\x01') == std::string::npos);
  project.write("read.py", R"(import csv, junitparser
for row in csv.DictReader(open("out/summary.csv", newline="", encoding="utf-8")):
    print(ascii(row["name"]), row["status"])
for case in next(iter(junitparser.JUnitXml.fromfile("junit.xml"))):
    print(ascii(case.name), [fault.message for fault in case.result])
)");
  CHECK(project.shell("/usr/bin/python3 read.py").out ==
        R"('<a href="x">&, $(touch run)\n\x01\xe9' error
"'=1+1" ok
'<a href="x">&, $(touch run)\n?\xe9' ['status is error, expected ok']
'=1+1' []
)");
}

}  // namespace
}  // namespace shieldsynth::test

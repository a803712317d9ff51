#include "shieldsynth/base/csv.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth {
namespace {

constexpr const char* kLights = R"(input stop
output light : {red, green}
output speed : -3..3
rule halt: always stop -> light == red && speed == 0
)";

constexpr const char* kLightsRun =
    "time,light,stop,speed,light_safe,speed_safe,deviating,recovering,reason\n"
    "0.5,green,0,-2,green,-2,0,0,\n"
    "'=A1,green,1,2,red,0,1,1,would break halt\n";

TEST_CASE("Simulate and check take the port options of a script that also synthesizes") {
  const test::Scratch scratch;
  scratch.write("s.txt", kLights);
  CHECK(scratch.shieldsynth({"check", "s.txt", "--reset", "none", "--no-status"}).code == 0);
  CHECK_CONTAINS(
      scratch.shieldsynth({"simulate", "s.txt", "--random", "1", "--suffix", "_ok", "--enable"})
          .out,
      ",light_ok,speed_ok,");
}

TEST_CASE("Simulate reads traces as people save them, and its own output") {
  const test::Scratch scratch;
  scratch.write("s.txt", kLights);
  scratch.write(
      "t.csv", GENERATE(as<std::string>(), "time,light,stop,speed\n0.5,green,0,-2\n=A1,green,1,2\n",
                        kLightsRun,
                        "\xEF\xBB\xBFRun 4, Monday\r\n\r\ntime; Light "
                        ";STOP;speed;\r\n0.5;\"Green\";FALSE;-2,0;\r\n;;;\r\n=A1;green; true;+2"));
  const test::Outcome run = scratch.shieldsynth({"simulate", "s.txt", "--trace", "t.csv"});
  CHECK(run.out == kLightsRun);
  CHECK(run.err == "2 steps, 1 misstep, 1 deviation, longest recovery 1 step.\n");
}

TEST_CASE("A bad trace is refused at its place, and leaves the old output") {
  const test::Scratch scratch;
  scratch.write("s.txt", kLights);
  scratch.write("out.csv", "old");
  const auto failure = [&](const std::string& trace) {
    scratch.write("t.csv", trace);
    const test::Outcome run =
        scratch.shieldsynth({"simulate", "s.txt", "--trace", "t.csv", "-o", "out.csv"});
    CHECK(run.code == 2);
    CHECK(scratch.read("out.csv") == "old");
    CHECK(scratch.shell("ls -A | grep tmp").out.empty());
    return run.err;
  };
  std::string rows = "stop,light,speed\n";
  CHECK_CONTAINS(failure(""), "the trace is empty");
  CHECK_CONTAINS(failure("title\nstop;light\n"),
                 "t.csv:2:1: error: the header has no column for 'speed';");
  CHECK_CONTAINS(failure("stop,light,speed,stop\n"),
                 "t.csv:1:18: error: two columns are named 'stop'");
  CHECK_CONTAINS(failure(rows + "0,red,4\n"), "'4' is no value of 'speed'");
  CHECK_CONTAINS(failure(rows + "0,red,1.5\n"), "'1.5' is no value of 'speed'");
  CHECK_CONTAINS(failure(rows + "0,red,1,5\n"), "more cells than the header");
  CHECK_CONTAINS(failure(rows + "0,red\n"), "no value of 'speed'");
  for (int row = 0; row < 20000; ++row) rows += "0,red,0\n";
  CHECK_CONTAINS(failure(rows + "0,blue,0\n"),
                 "t.csv:20002:3: error: 'blue' is no value of 'light'; expected one of red, green");
  CHECK(scratch.shieldsynth({"simulate", "s.txt", "--trace", "t.csv", "-o", "t.csv"}).code == 2);
  CHECK(scratch.shieldsynth({"simulate", "s.txt"}).code == 2);
  CHECK(scratch.shieldsynth({"simulate", "s.txt", "--random", "-1"}).code == 2);
  CHECK(scratch.shieldsynth({"simulate", "s.txt", "--random", "1", "--error-rate", "5"}).code == 2);
}

TEST_CASE("A random run replays as a trace, and is the same for each kind") {
  const test::Scratch scratch;
  scratch.write("s.txt",
                std::string(kLights) + "rule slow: always speed == 3 -> next speed >= 0\n");
  const auto run = [&](const std::string& options) {
    return scratch.shell(test::shell_quoted(test::program()) + " simulate s.txt " + options).out;
  };
  const std::string random = "--random 500 --error-rate 0.2 --seed 3";
  scratch.write("t.csv", run(random));
  CHECK(run("--trace - < t.csv") == scratch.read("t.csv"));
  CHECK(run(random + " --kind permissive | cut -d, -f1-3") == run(random + " | cut -d, -f1-3"));
  CHECK(run("--random 500 --error-rate 0.2 --seed 4") != scratch.read("t.csv"));
  CHECK(run("--random 500 --error-rate 0 --counts-only") ==
        "500 steps, 0 missteps, 0 deviations, longest recovery 0 steps.\n");
  CHECK_CONTAINS(run(random + " --report -"), "\"steps\": 500");
}

TEST_CASE("Simulate writes a table, a page and a dump that GTKWave reads") {
  const test::Scratch scratch;
  scratch.write("s.txt", kLights);
  scratch.write("t.csv", kLightsRun);
  REQUIRE(scratch
              .shieldsynth({"simulate", "s.txt", "--trace", "t.csv", "-o", "r.txt", "-o", "r.vcd",
                            "-o", "r.html"})
              .code == 0);
  CHECK(scratch.read("r.txt") ==
        "step  time  light  stop  speed  light_safe  speed_safe  deviating  recovering  reason\n"
        "   1  0.5   green  0     -2     green       -2          0          0\n"
        "   2  =A1   green  1     2      red         0           1          1           would "
        "break halt\n");
  CHECK_CONTAINS(scratch.read("r.html"), "would break halt");
  if (!test::need_tool("vcd2fst")) return;
  const std::string dump = scratch.shell("vcd2fst r.vcd r.fst && fst2vcd r.fst").out;
  CHECK_CONTAINS(dump, "speed_safe [2:0]");
  CHECK_CONTAINS(dump, "b110 ");
  CHECK_CONTAINS(dump.substr(dump.find("#10\n")), "swould\\040break\\040halt ");
}

TEST_CASE("A long run needs no more memory than a short one") {
  const test::Scratch scratch;
  scratch.write("s.txt", kLights);
  const std::string program = test::shell_quoted(test::program());
  // 300 MB pass through. The address sanitizer would hold freed memory back.
  const test::Outcome run =
      scratch.shell("(echo stop,light,speed,note; yes 1,green,2," + std::string(2000, 'x') +
                    " | head -n 150000) | ASAN_OPTIONS=quarantine_size_mb=8 " + program +
                    " simulate s.txt --trace - --max-memory 200M -o - --format csv | wc -l");
  CHECK(std::stoi(run.out) == 150001);
}

TEST_CASE("A broken assumption is flagged and named") {
  const test::Scratch scratch;
  scratch.write("s.txt",
                "input a, b\noutput x\nassume apart: never a && b\n"
                "rule on: always a -> x\nrule off: always b -> !x\n");
  scratch.write("t.csv", "a,b,x\n0,1,0\n1,1,0\n0,1,1\n");
  const test::Outcome run = scratch.shieldsynth({"simulate", "s.txt", "--trace", "t.csv"});
  CHECK(run.out ==
        "a,b,x,x_safe,deviating,recovering,reason,assumption_broken\n0,1,0,0,0,0,,0\n"
        "1,1,0,1,1,1,would break on,1\n0,1,1,1,0,0,,1\n");
  CHECK_CONTAINS(run.err, "Step 2 broke the assumption apart");
}

TEST_CASE("The planner that loiters in the restricted zone") {
  const std::string uav = test::source_path("specs/uav");
  const test::Outcome run = test::Scratch().shieldsynth(
      {"simulate", uav + "/map15.txt", uav + "/roz.txt", "--trace", uav + "/loiter_in_roz.csv"});
  CsvReader csv(Source{"run", run.out}, Context());
  std::vector<std::vector<std::string>> rows;
  std::string flown = "loc\n";
  while (csv.next_row()) rows.emplace_back(csv.row().begin(), csv.row().end());
  REQUIRE(rows.size() == 10);
  for (std::size_t step = 1; step <= 9; ++step) {
    if (step <= 5 || step == 9) CHECK(rows[step][1] == rows[step][0]);
    flown += rows[step][1] + "\n";
  }
  CHECK((rows[6][1] == "13" || rows[6][1] == "15"));
  CHECK(rows[6][4] == "would break leave_roz");
  const test::Scratch scratch;
  scratch.write("flown.csv", flown);
  CHECK_CONTAINS(scratch.shieldsynth({"simulate", uav + "/map15.txt", "--trace", "flown.csv"}).err,
                 "0 deviations");
}

}  // namespace
}  // namespace shieldsynth

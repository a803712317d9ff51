// A slip on the command line costs nobody a file.
#include <string>

#include "desk.hpp"

namespace shieldsynth::test {

TEST_CASE("no output replaces a file that reads as an input, though the command does not name it") {
  const auto [name, content] = GENERATE(table<std::string, std::string>({
      {"a.txt", kDeadlineRules},
      {"a.txt", kMalformedRules},
      {"a.txt", "\xEF\xBB\xBF# A part.\r\n\r\nrule leave: never loc in roz\r\n"},
      {"a.txt", std::string("\xFF\xFEi\0n\0p\0u\0t\0 \0a\0", 16)},
      {"a.txt", "clock 1 MHz\nimput a\nmap m from \"m.csv\""},
      {"a.dfa", "dfa 1 0 1 1 0 1\n1\n\n1 1 1\n1 o\n"},
      {"a.hoa", "/* By hand. */\nHOA: v1\n"},
      {"a.csv", "ask,give\n1,0\n"},
      {"a.csv", "loc\nbase\n"},
      {"a.txt", "Legs of the site\nfrom;to\na;b\nb;c\n"},
      {"a.log", "loc\n1\n6\n3\n"},
      {"a.vcd", "$date today $end\n$scope module tb $end\n"},
      {"a.json", "// Surveyed.\n{\"type\": \"FeatureCollection\", \"features\": []}"},
      {"a.plan", R"({"fileType": "Plan"})"},
      {"a.waypoints", "QGC WPL 110\n"},
      {"a.kml", "<?xml version=\"1.0\"?>\n<kml></kml>"},
      {"a.json", R"({"schema": 1, "jobs": [{"name": "a", "specs": ["a.txt"]}]})"},
      {"a.v", "module rules(input a);\n  always @* assert (a);\nendmodule\n"},
      {"a.aag", "aag 1 1 0 1 0\n2\n2\ni0 controllable_a\n"},
  }));
  const Desk desk;
  desk.write(name, content);
  desk.write("jobs.json", R"({"schema": 1, "jobs": [{"name": "a", "specs": ["good.txt"]}]})");
  for (const char* command :
       {"shieldsynth good.txt --report", "shieldsynth simulate good.txt --random 1 -o",
        "shieldsynth batch jobs.json --out-dir out --junit",
        "shieldsynth batch jobs.json --out-dir out --update-baseline --baseline"}) {
    INFO(command << '\n' << content);
    const Outcome run = desk.type(command + (" " + name));
    CHECK(run.code == 2);
    CHECK_CONTAINS(run.err, name + ": error: this file reads as a");
  }
  CHECK(desk.type("shieldsynth --report " + name).code == 2);
  CHECK(desk.type("shieldsynth --bogus --report=" + name).code == 2);
  CHECK(desk.read(name) == content);
}

TEST_CASE("a report replaces no shield") {
  const Desk desk;
  REQUIRE(desk.type("shieldsynth good.txt -o a.v -o a.hoa -o a.aig").code == 0);
  for (const std::string name : {"a.v", "a.hoa", "a.aig"}) {
    CHECK(desk.type("shieldsynth good.txt --report " + name).code == 2);
  }
}

TEST_CASE("a command replaces its own earlier results, and files that are no input") {
  const Desk desk;
  desk.write("jobs.json", R"({"schema": 1, "jobs": [{"name": "specs", "specs": ["good.txt"]}]})");
  desk.write("r.json", "The last run\nwent well.\n");
  desk.write("s.v", "module shield;\nendmodule\n");
  desk.write("s.csv", "");
  desk.write("more.txt", "rule idle: never give\n");
  const auto [command, code] = GENERATE(table<std::string, int>({
      {"good.txt -o s.v -o s.sv -o s.aag -o s.aig -o s.h -o s.py -o s.hoa -o s.dot -o s.html", 0},
      {"good.txt -o bare --format hoa", 0},
      {"more.txt", 2},
      {"simulate good.txt --random 9 -o s.csv -o s.txt -o s.vcd -o s.html --suffix _x", 0},
      {"verify good.txt strict.txt --shield made.aag -o s.csv -o s.vcd", 1},
      {"batch jobs.json --out-dir out --junit j.xml --baseline b.json --update-baseline", 0},
  }));
  desk.write("strict.txt", "rule strict: always give\n");
  REQUIRE(desk.type("shieldsynth good.txt -o made.aag").code == 0);
  const std::string report = command.starts_with("batch") ? "" : " --report r.json";
  const std::string line = "shieldsynth " + command + report;
  for (int round = 0; round < 2; ++round) {
    const Outcome run = desk.type(line);
    INFO(command << '\n' << run.err);
    CHECK(run.code == code);
    CHECK(run.err.find("reads as") == std::string::npos);
  }
}

}  // namespace shieldsynth::test

#include "desk.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("when one file cannot be written, none is") {
  const auto [command, cause] = GENERATE(table<std::string, std::string>({
      {"$run -o nowhere/b.v", "No such file"},
      {"mkdir folder.v; $run -o folder.v", "Is a directory"},
      {"ln -s loop.v loop.v; $run -o loop.v", "Too many levels"},
      {"$run -o " + std::string(300, 'x') + ".v", "too long"},
      {"$run -o /dev/full --format v", "No space left"},
      {"$run > /dev/full", "No space left"},
      {"ulimit -f 4; $run -o page.html", "too large"},
      {"mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; $run -o - --format v >&4", "Broken pipe"},
      {"$run -o ./shield.v", "named twice"},
      {"ln -s new.aag link.v; $run -o link.v", "named twice"},
      {"$run -o - -o /dev/stdout --format v", "named twice"},
  }));
  const Desk desk;
  const Outcome run = desk.type(
      "run='shieldsynth good.txt -o shield.v -o new.aag --report report.json'; " + command);
  CHECK(run.code == 2);
  CHECK_CONTAINS(run.err, cause);
  CHECK(desk.report()["status"] == "error");
  CHECK(!std::filesystem::exists(desk.path("new.aag")));
  desk.check_untouched();
}

TEST_CASE("a report that cannot be written holds the shield back") {
  const std::string report = GENERATE("nowhere/r.json", "/dev/full", "shield.v");
  const Desk desk;
  const Outcome run = desk.type("shieldsynth good.txt -o shield.v --report " + report);
  CHECK(run.code == 2);
  CHECK(std::ranges::count(run.err, '\n') == 1);
  desk.check_untouched();
}

TEST_CASE("no output replaces an input") {
  const std::string command = GENERATE(
      "shieldsynth good.txt --report good.txt", "shieldsynth good.txt --bogus --report good.txt",
      "shieldsynth gone.txt good.txt --report ./good.txt",
      "shieldsynth - --report good.txt < good.txt", "shieldsynth good.txt --report - >> good.txt",
      "ln -s good.txt soft.v; shieldsynth good.txt -o soft.v",
      "ln good.txt hard.v; shieldsynth good.txt -o hard.v",
      "shieldsynth site.txt -o shield.v --report legs.csv",
      "shieldsynth site.txt typo.txt --report legs.csv",
      "ln -s legs.csv legs.v; shieldsynth site.txt -o legs.v",
      "shieldsynth check site.txt --report legs.csv",
      "shieldsynth simulate good.txt --trace trace.csv -o trace.csv",
      "shieldsynth simulate typo.txt --trace trace.csv --report trace.csv",
      "shieldsynth verify typo.txt --shield shield.v --report shield.v");
  INFO(command);
  const Desk desk;
  desk.write("site.txt", "map site from \"legs.csv\"\noutput loc : site\n");
  desk.write("typo.txt", kMalformedRules);
  desk.write("legs.csv", "a,b\n");  // Too short to be told by its shape.
  desk.write("trace.csv", "ask,give\n1,0\n");
  const std::string before = desk.shell("cat *.txt *.csv").out;
  const Outcome run = desk.type(command);
  CHECK(run.code == 2);
  CHECK_CONTAINS(run.err, "also the input");
  CHECK(desk.shell("cat *.txt *.csv").out == before);
  desk.check_untouched();
}

TEST_CASE("standard output, pipes and symbolic links get the same bytes as a file") {
  const Desk desk;
  REQUIRE(desk.type("chmod 640 shield.v; shieldsynth good.txt -o shield.v").code == 0);
  CHECK(desk.shell("stat -c %a shield.v").out == "640\n");
  const std::string shield = desk.read("shield.v");
  CHECK(desk.type("shieldsynth good.txt -o /dev/stdout --format v | cat").out == shield);
  CHECK(desk.type("echo first; shieldsynth good.txt -o /dev/fd/1 --format v").out ==
        "first\n" + shield);
  CHECK(desk.type("ln -s /dev/stdout out.v; shieldsynth good.txt -o out.v").out == shield);
  CHECK(desk.type("mkfifo pipe.v; shieldsynth good.txt -o pipe.v >&2 & cat pipe.v; wait").out ==
        shield);
  CHECK(desk.type("shieldsynth good.txt -o /dev/null --format v --report /dev/null").code == 0);

  desk.write("real/old.v", "earlier");
  CHECK(desk.type("mkdir links; ln -s ../real/old.v ../real/new.v links; "
                  "shieldsynth good.txt -o links/old.v -o links/new.v")
            .code == 0);
  CHECK(desk.read("real/old.v") == shield);
  CHECK(desk.read("real/new.v") == shield);
  CHECK(desk.shell("find links real -type f | wc -l").out == "2\n");
}

}  // namespace
}  // namespace shieldsynth::test

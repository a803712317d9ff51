#include <csignal>

#include "desk.hpp"

namespace shieldsynth::test {
namespace {

// Without the watchdog these would wait for ever, so `timeout` turns that into a failure.
const std::string kPatient = "timeout -s KILL 60 shieldsynth ";

TEST_CASE("the time limit holds while reading or writing is blocked") {
  const std::string words =
      GENERATE("- <&3", "good.txt -o blocked.v", "simulate good.txt --trace - -o run.csv <&3");
  const Desk desk;
  const Outcome run = desk.type("mkfifo silent blocked.v; exec 3<>silent; " + kPatient + words +
                                " --timeout 0.2 --report report.json" +
                                (words.starts_with("simulate") ? "" : " -o shield.v"));
  CHECK(run.code == 3);
  CHECK_CONTAINS(run.err, "the time limit of 0.2 s ran out");
  CHECK(desk.report()["status"] == "limit");
  desk.check_untouched();
}

TEST_CASE("the time limit holds when the report itself is blocked") {
  const Desk desk;
  CHECK(desk.type("mkfifo blocked; " + kPatient +
                  "good.txt -o shield.v --report blocked --timeout 0.2")
            .code == 3);
  desk.check_untouched();
}

TEST_CASE("the memory limit holds while standard input is being read") {
  const Outcome run =
      Desk().type("mkfifo silent; exec 3<>silent; head -c 30M /dev/zero >&3 & " + kPatient +
                  "- --max-memory 10M <&3; code=$?; kill $!; exit $code");
  CHECK(run.code == 3);
  CHECK_CONTAINS(run.err, "the memory limit of 10 MB ran out");
}

TEST_CASE("a signal ends a run that has staged a file, and leaves nothing behind") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGHUP);
  const Desk desk;
  const Outcome run = desk.type(
      "mkfifo blocked.v; env --default-signal shieldsynth good.txt -o shield.v -o blocked.v "
      "--report report.json --timeout 60 & "
      "while kill -0 $! && ! [ -e .shieldsynth-$!-0.tmp ]; do sleep 0.01; done; kill -" +
      std::to_string(signal) + " $!; wait $!");
  CHECK(run.code == 128 + signal);
  CHECK(!std::filesystem::exists(desk.path("report.json")));
  desk.check_untouched();
}

TEST_CASE("Ctrl-C ends a synthesis, a wait for input and a batch, with no result") {
  const std::string words =
      GENERATE("huge.txt -o shield.v", "- -o shield.v <&3", "batch jobs.json --out-dir out");
  const Desk desk;
  desk.write("jobs.json", R"({"schema": 1, "jobs": [{"name": "a", "specs": ["huge.txt"]}]})");
  const Outcome run = desk.type(
      "mkfifo silent; exec 3<>silent; timeout --preserve-status -k 60 -s INT 0.2 shieldsynth " +
      words);
  CHECK(run.code == 128 + SIGINT);
  CHECK(run.err.empty());
  CHECK(desk.shell("find . -name '*.json'").out == "./jobs.json\n");
  desk.check_untouched();
}

TEST_CASE("work that lasts over a second shows a progress line, on a terminal alone") {
  const Desk desk;
  // The pause starts once the program has opened the pipe, however slow it is to get there.
  const Outcome run = desk.type(
      "for pipe in a b; do mkfifo $pipe; (sleep 1.1; cat good.txt) >$pipe & done\n"
      "shieldsynth a >/dev/null & TERM=xterm script -qec 'shieldsynth b' /dev/null; wait");
  CHECK(run.err.empty());
  CHECK_CONTAINS(run.out, " s: read");
  CHECK_CONTAINS(run.out, "\r\x1b[KBuilt");
}

}  // namespace
}  // namespace shieldsynth::test

// Runs the tests that are written in Python, and the examples.
#include <fmt/format.h>

#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// Gives what the example prints. Its files go to the scratch folder.
std::string run_example(const Scratch& scratch, const std::string& name,
                        const std::string& python = "python3") {
  return succeed(scratch, fmt::format("SHIELDSYNTH={} PYTHON={} {} .", shell_quoted(program()),
                                      shell_quoted(python),
                                      shell_quoted(source_path("examples/" + name + "/run"))));
}

/// The number after the first `label` in `text`.
int number_after(const std::string& text, const std::string& label) {
  INFO(text);
  REQUIRE(text.find(label) != std::string::npos);
  return std::stoi(text.substr(text.find(label) + label.size()));
}

}  // namespace

TEST_CASE("the Python module as its users call it", "[python]") {
  succeed(Scratch(), driver_command("python3", "module_test.py"));
}

TEST_CASE("the Gymnasium wrapper", "[gymnasium]") {
  const std::string python = gymnasium_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "wrapper_test.py"));
}

TEST_CASE("the page as its readers use it", "[page]") {
  const std::string python = browser_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "page_test.py"));
}

TEST_CASE("the page says of a step what simulate says", "[page]") {
  const std::string python = browser_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "page_reasons_test.py"));
}

TEST_CASE("the page shows gusts and restarts", "[page][resume]") {
  const std::string python = browser_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "page_restarts_test.py"));
}

TEST_CASE("the page shows a fleet on one map", "[page][fleet]") {
  const std::string python = browser_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "page_fleet_test.py"));
}

TEST_CASE("the page takes real numbers and fixed point", "[page][reals]") {
  const std::string python = browser_python();
  if (!python.empty()) succeed(Scratch(), driver_command(python, "page_reals_test.py"));
}

TEST_CASE("the shield hides the traffic controller's bug", "[examples][fpga]") {
  const std::string out = run_example(Scratch(), "fpga");
  CHECK(number_after(out, "breaches without the shield:") > 0);
  CHECK(number_after(out, "breaches with the shield:") == 0);
  CHECK_CONTAINS(out, "without the shield: refuted");
  CHECK_CONTAINS(out, "with the shield: proved");
  CHECK_CONTAINS(out, "SB_LUT4");
}

TEST_CASE("the firewall keeps a faulty subordinate from locking the bus", "[examples][bus]") {
  const std::string out = run_example(Scratch(), "bus");
  CHECK_CONTAINS(out, "  register 1: 101\n  register 2: the bus is locked\n");
  CHECK_CONTAINS(out,
                 "  register 1: 101\n  register 2: 102\n  register 3: SLVERR after 33 cycles\n  "
                 "register 0: SLVERR");
}

TEST_CASE("the shield keeps the planner's flight within its rules", "[examples][uav]") {
  const Scratch scratch;
  const std::string out = run_example(scratch, "uav");
  CHECK_CONTAINS(out, "3 to rally_1, in place of 4\n");
  CHECK_CONTAINS(out.substr(out.find("a gust")), "6 to 5, in place of 4  (not as assumed)\n");
  const std::string rebooted = out.substr(out.find("a reboot"));
  CHECK_CONTAINS(rebooted, "in place of 1\n");
  CHECK(rebooted.find("not as assumed") == std::string::npos);
  CHECK_CONTAINS(rebooted, "landed at home");
  CHECK(number_after(out, "battery left:") >= 15);
  CHECK(number_after(out, "clear of the circle by:") > 0);

  CHECK(number_after(out, "corrections:") > 0);
  // What the C program flew is a trace that needs no correction.
  CHECK_CONTAINS(
      succeed(scratch,
              fmt::format(
                  "{0} simulate {1}/island.txt {1}/mission.txt --trace flown.csv -o again.csv 2>&1",
                  shell_quoted(program()), shell_quoted(source_path("examples/uav")))),
      " 0 deviations");
  CHECK_CONTAINS(scratch.read("flight.html"), "\"run\":");
}

TEST_CASE("the shielded learners take no unsafe step, and reach their goals", "[examples][rl]") {
  const std::string python = gymnasium_python();
  if (python.empty()) return;
  const std::string out = run_example(Scratch(), "rl", python);
  const auto figure = [&](const char* task, const char* run, const char* label) {
    return number_after(out.substr(out.find(run, out.find(task))), label);
  };
  CHECK(figure("== cliff", "without the", "falls") > 0);
  CHECK(figure("== cliff", "with the", "falls") == 0);
  CHECK(figure("== cliff", "with the", "learned path") == 13);
  for (const char* task : {"== car", "== lake"}) {
    if (out.find(task + std::string("\nLeft out")) != std::string::npos) {
      return skip("the lake needs the Python package");
    }
    CHECK(figure(task, "without the", "unsafe steps") > 0);
    CHECK(figure(task, "with the", "unsafe steps") == 0);
    CHECK(figure(task, "with the", "reward") > 50);
  }
}

}  // namespace shieldsynth::test

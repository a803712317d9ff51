// Real numbers and fixed point, through the program: C, Python, `simulate` and the errors.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// `agree.py` or `edges.c` has a judge for each.
std::string real_rules(const std::string& name) {
  const std::map<std::string, std::string> texts{
      {"charger",
       "input volts, temp : real\noutput amps : real\n"
       "rule range: always amps >= 0 && amps < 20\n"
       "rule full: always volts >= 14.4 -> amps <= 0.5\n"
       "rule hot: always temp > 45.5 -> throughout[10] amps == 0\n"},
      {"cruise",
       "input gap, speed : real\noutput accel : real\n"
       "rule comfort: always accel in -6.0..2.0\n"
       "rule close: always gap < 2 * speed + 5 -> accel <= 0\n"
       "rule brake: always gap < speed + 2 -> within[2] accel <= -3.5\n"},
      {"bands",
       "const LOW = -3.5 * 2\ninput x : real\noutput y : real\n"
       "rule r: always y <= LOW || y / 4 >= 250 || prev(y) >= 1000 && y == 0 ||\n"
       "  abs(x) <= 2 && (y == 0.001 || y > 3 && 2 * y <= 7)\n"},
      // Only because no three numbers go round in a circle is there a shield.
      {"triangle",
       "input a, b, c : real\noutput y : real\n"
       "rule up: always a < b && b < c -> y >= 1\nrule down: always c < a -> y <= 0.3\n"},
      {"steering",
       "input speed : 0..40 step 0.1\noutput angle : -0.5..0.5 step 0.001 from 0\n"
       "assume gradual: always speed - prev(speed) in -0.5..0.5\n"
       "rule rate: always abs(angle - prev(angle)) <= 0.02\n"
       "rule grip: always abs(angle) <= 0.5 - 0.01 * speed\n"},
      {"steps",
       "input speed : 0..4 step 0.5\noutput angle : -0.5..0.5 step 0.01 from 0\n"
       "rule rate: always abs(angle - prev(angle)) <= 0.05\n"
       "rule grip: always abs(angle) <= 0.5 - 0.005 * speed\n"}};
  return texts.at(name);
}

std::string run_on(const std::string& rules, const std::string& trace) {
  const Scratch scratch;
  scratch.write("rules.txt", rules);
  scratch.write("run.csv", trace);
  const Outcome run = scratch.shieldsynth(
      {"simulate", "rules.txt", "--kind", "permissive", "--trace", "run.csv", "-o", "out.csv"});
  INFO(run.err);
  REQUIRE(run.code == 0);
  return scratch.shell("cut -d, -f3 out.csv | tr '\\n' ' '").out;
}

}  // namespace

TEST_CASE("C, Python and simulate agree on doubles, and keep the rules", "[reals]") {
  if (!need_tool("python3") || !need_tool("cc")) return;
  using Case = std::pair<std::string, std::string>;
  const Case tried = GENERATE(Case{"charger", "permissive"}, Case{"charger", "admissible"},
                              Case{"cruise", "permissive"}, Case{"cruise", "k-stabilizing"},
                              Case{"bands", "permissive"}, Case{"triangle", "admissible"},
                              Case{"steps", "permissive"});
  INFO(tried.first << " " << tried.second);
  const Scratch scratch;
  scratch.write("rules.txt", real_rules(tried.first));
  const Outcome built = scratch.shieldsynth(
      {"rules.txt", "--kind", tried.second, "--verify", "-o", "shield.h", "-o", "shield.py"});
  INFO(built.err);
  REQUIRE(built.code == 0);
  const Outcome run =
      scratch.shell("python3 -B " + shell_quoted(source_path("tests/reals/agree.py")) + " " +
                    shell_quoted(program()) + " " + tried.second + " " + tried.first);
  INFO(run.err);
  CHECK(run.code == 0);
}

// SHIELDSYNTH_REAL_STEPS says how many of the steps Python takes too.
TEST_CASE("the rules hold on millions of doubles beside the thresholds", "[reals]") {
  if (!need_tool("python3") || !need_tool("cc")) return;
  using Case = std::pair<std::string, std::string>;
  const Case tried = GENERATE(Case{"charger", "permissive"}, Case{"charger", "admissible"},
                              Case{"charger", "k-stabilizing"}, Case{"cruise", "permissive"},
                              Case{"cruise", "admissible"}, Case{"cruise", "k-stabilizing"},
                              Case{"steering", "permissive"});
  const std::string& name = tried.first;
  const std::string& kind = tried.second;
  const char* asked = std::getenv("SHIELDSYNTH_REAL_STEPS");
  const long in_python = asked == nullptr ? 5000 : std::stol(asked);
  const Scratch scratch;
  scratch.write("rules.txt", real_rules(name));
  const Outcome run = scratch.shell(
      fmt::format("{0} rules.txt --kind {1} -o shield.h -o shield.py && "
                  "cc -std=c99 -O2 -I. -D$(echo {2} | tr a-z A-Z) {3}/edges.c -lm -o edges && "
                  "./edges {4} {5} {6:d} >record && python3 -B {3}/replay.py record {5}",
                  shell_quoted(program()), kind, name, shell_quoted(source_path("tests/reals")),
                  std::max(in_python, 1'000'000L), in_python, kind == "permissive"));
  INFO(name << " " << kind << "\n" << run.err);
  CHECK(run.code == 0);
}

TEST_CASE("decimals are computed exactly, and a variable is rounded to its step", "[reals]") {
  CHECK(run_on("input x : 0..1 step 0.1\noutput y : 0..2 step 0.05\n"
               "rule r: always y == x + 0.1 + 0.2 && 0.1 + 0.2 == 0.3\n",
               "x,y\n0,0\n0.7,0\n9,0\n") == "y_safe 0.3 1 1.3 ");
  CHECK(run_on("input x : 0..9\noutput y : 0..3 step 0.5\nvar v : 0..3 step 0.5 = x / 3.0\n"
               "rule r: always y == min(v, 2.5)\n",
               "x,y\n1,0\n2,0\n4,0\n9,0\n") == "y_safe 0.5 0.5 1.5 2.5 ");
}

TEST_CASE("a real starts from its value, and is steered by a safe value", "[reals]") {
  CHECK(run_on("input x : real from 5\noutput y : real\nrule r: always x > 4 -> y >= 1.5\n",
               "x,y\nnan,0\n0,0\nNaN,0\n") == "y_safe 1.5 0 0 ");
  CHECK(run_on("input x : real\noutput y : real safe 0\nrule r: always y <= 1 || y >= 10\n",
               "x,y\n0,9\n0,11\n") == "y_safe 1 11 ");
}

TEST_CASE("an input that is read only in a sum is not unused", "[reals]") {
  const Scratch scratch;
  scratch.write("rules.txt", real_rules("cruise") + "input idle : real\n");
  const Outcome run = scratch.shieldsynth({"check", "rules.txt"});
  CHECK(run.err.find("'idle' is unused") != std::string::npos);
  CHECK(run.err.find("'speed' is unused") == std::string::npos);
}

TEST_CASE("drawings, automata and conflicts show comparisons, and no codes", "[reals]") {
  const Scratch scratch;
  scratch.write("cruise.txt", real_rules("cruise"));
  scratch.write("charger.txt", real_rules("charger"));
  scratch.write("steps.txt", "output y : 0..2 step 0.5\nrule r: always y in 0.5..1.5\n");
  const auto text_of = [&](const std::string& name, const std::string& format) {
    REQUIRE(scratch.shieldsynth({name + ".txt", "-o", name + format}).code == 0);
    return scratch.read(name + format);
  };
  CHECK_CONTAINS(text_of("cruise", ".dot"), "gap >= 2 * speed + 5");
  CHECK_CONTAINS(text_of("charger", ".dot"),
                 "volts < 14.4 && temp <= 45.5 && amps >= 0 && amps < 20");
  CHECK_CONTAINS(text_of("charger", ".dot"), "temp > 45.5 && amps == 0");
  CHECK_CONTAINS(text_of("steps", ".dot"), "label=\"y in 0.5..1.5\"");
  CHECK_CONTAINS(text_of("charger", ".hoa"),
                 R"(AP: 9 "volts < 14.4" "temp <= 45.5" "amps is NaN" "amps < 0" "amps <= 0")");

  // Read back, it allows 10 amps, and no longer when the battery is full.
  scratch.write("run.csv",
                "volts < 14.4,temp <= 45.5,amps is NaN,amps < 0,amps <= 0,amps < 0.5,amps <= 0.5,"
                "amps < 20,amps <= 20\n1,1,0,0,0,0,0,1,1\n0,1,0,0,0,0,0,1,1\n0,1,0,0,0,0,1,1,1\n");
  const Outcome again = scratch.shieldsynth(
      {"simulate", "charger.hoa", "--kind", "permissive", "--trace", "run.csv", "-o", "out.csv"});
  CHECK_CONTAINS(again.err + again.out, "3 steps, 1 misstep, 1 deviation");

  scratch.write("conflict.txt", real_rules("charger") + "rule some: always amps > 0.25\n");
  const Outcome conflict = scratch.shieldsynth({"check", "conflict.txt", "--engine", "explicit"});
  CHECK_CONTAINS(conflict.out + conflict.err, "amps > 0.25");
}

TEST_CASE("what real numbers cannot do is an error that says what to write", "[reals]") {
  struct Bad {
    std::string rules;
    std::string output;
    std::string message;
  };
  const std::string real = "input x : real\ninput n : 0..3\noutput y : real\nrule r: always ";
  const std::string declaration = "as in 'input x : -30..30 step 0.01'";
  const std::vector<Bad> all{
      {real + "x < 14.4 -> y > 0", "s.v", declaration},
      {real + "x < 14.4 -> y > 0", "s.vhd", declaration},
      {real + "x < 14.4 -> y > 0", "s.aag", declaration},
      {real + "x < 14.4 -> y > 0", "s.sv", declaration},
      {real + "y - prev(y) < 1", "s.h", "'prev' of a 'real' can be compared only with a constant"},
      {real + "y < x", "s.h", "the 'real' output 'y' can be compared only with a constant"},
      {real + "x < n", "s.h", "a 'real' cannot be added to or compared with 'n'"},
      {real + "stable(x)", "s.h", "declare it with a range and a step"},
      {real + "x * x < 1", "s.h", "multiplied only by a constant"},
      {real + "y < 1 || y > 1.00000000000000000001", "s.h", "no double between them"},
      {"output y : 0..1.5", "s.h", "needs a step, as in '0..1.5 step 0.01'"},
      {"output y : 0..1 step 0.3", "s.h", "the nearest are 0.9 and 1.2"},
      {"output y : 0..1 step 0", "s.h", "a step must be positive"},
      {"output y : 0..1 step 0.5 from 2", "s.h", "2 is not a number in 0..1 step 0.5"},
      {"output y : 0..1 step 0.5\nrule r: y % 2 == 0", "s.h", "'%' takes whole numbers"},
  };
  const Scratch scratch;
  for (const Bad& bad : all) {
    scratch.write("rules.txt", bad.rules + "\n");
    const Outcome run = scratch.shieldsynth({"rules.txt", "-o", bad.output});
    INFO(bad.rules << "\n" << run.err);
    CHECK(run.code != 0);
    CHECK(run.err.find(bad.message) != std::string::npos);
  }
}

}  // namespace shieldsynth::test

// `.dfa` files with `--predicates`, through the program.
#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// Once late, `u` is never far; and it is never off twice running.
constexpr const char* kSettling =
    "dfa 3 1 2 1 1 6\n1\n3\n"
    "1 1 -2 -3\n1 2 -2 3\n1 2 -1 2\n1 3 1 2\n2 1 -3\n2 3 3\n"
    "1 late (t>20) # seconds\n2 far (u > 0.05 | u < -0.05)\n3 off !(u <= 0.02 & u >= -0.02)\n";

std::string one_state(const std::string& edges, const std::string& names) {
  return "dfa 2 0 2 1 1 " + std::to_string(std::ranges::count(edges, '\n')) + "\n1\n2\n" + edges +
         names;
}

/// What is sent in the second column, or else the error.
std::string sent_by(const Scratch& scratch, std::vector<std::string> arguments,
                    const std::string& trace, const std::string& column = "2") {
  scratch.write("run.csv", trace);
  arguments.insert(arguments.begin(), "simulate");
  arguments.insert(arguments.end(), {"--predicates", "--trace", "run.csv", "-o", "out.csv"});
  const Outcome run = scratch.shieldsynth(arguments);
  return run.code != 0 ? run.err
                       : scratch.shell("cut -d, -f" + column + " out.csv | tr '\\n' ' '").out;
}

}  // namespace

TEST_CASE("with predicates, each correction is a number that keeps the automaton", "[reals]") {
  const std::string kind = GENERATE("permissive", "admissible", "k-stabilizing");
  const Scratch scratch;
  scratch.write("a.dfa", kSettling);
  REQUIRE(scratch.shieldsynth({"a.dfa", "--predicates", "--kind", kind, "--verify"}).code == 0);
  std::mt19937 random(5);
  const std::vector<std::string> values{"0", "0.02", "-0.021", "0.05", "-0.06", "7", "nan", "-inf"};
  std::vector<bool> is_late;
  std::string trace = "t,u\n";
  while (is_late.size() < 500) {
    is_late.push_back(random() % 2 == 0);
    trace += (is_late.back() ? "20.5," : "20,") + values[random() % values.size()] + "\n";
  }
  std::istringstream sent(sent_by(scratch, {"a.dfa", "--kind", kind}, trace, "3"));
  std::string heading;
  sent >> heading;
  REQUIRE(heading == "u_safe");
  bool was_off = false;
  std::size_t far_steps = 0;
  for (const bool late : is_late) {
    std::string cell;
    sent >> cell;
    const double size = std::abs(std::stod(cell));
    REQUIRE((was_off ? size <= 0.02 : late ? size <= 0.05 : size >= 0));
    was_off = size > 0.02;
    far_steps += size > 0.05 ? 1 : 0;
  }
  CHECK(far_steps > 0);
}

TEST_CASE("edges with predicates overlap only where some number matches both", "[reals]") {
  const Scratch scratch;
  const std::string trace = "u\n0\n1.5\n3\n";
  scratch.write("apart.dfa", one_state("1 1 1\n1 2 2\n", "1 a u <= 1\n2 b u > 2\n"));
  CHECK(sent_by(scratch, {"apart.dfa"}, trace) == "u_safe 0 1 1 ");
  scratch.write("both.dfa", one_state("1 1 1\n1 2 2\n", "1 a u <= 2\n2 b u > 1\n"));
  CHECK_CONTAINS(sent_by(scratch, {"both.dfa"}, trace), "the edges on lines 4 and 5 overlap");
  CHECK(sent_by(scratch, {"both.dfa", "--overlap", "first"}, trace) == "u_safe 0 1.5 2 ");
  CHECK(sent_by(scratch, {"both.dfa", "--overlap", "last"}, trace) == "u_safe 0 1 1 ");
}

TEST_CASE("predicates are shared between files, and take a declared type", "[reals]") {
  const Scratch scratch;
  scratch.write("a.dfa", one_state("1 1 1\n", "1 a (u <= 2)\n2 b (u >= 1)\n"));
  scratch.write("bare.dfa", one_state("1 1 2\n", "1 a\n2 b\n"));
  scratch.write("own.dfa", one_state("1 1 2\n", "1 a (u <= 2)\n2 b (u >= 1.5)\n"));
  scratch.write("steps.txt", "output u : 0..4 step 0.5\n");
  scratch.write("clash.txt", "output a\n");
  const std::string trace = "u\n0\n3\n";
  CHECK(sent_by(scratch, {"bare.dfa", "a.dfa"}, trace) == "u_safe 1 2 ");
  CHECK(sent_by(scratch, {"a.dfa", "own.dfa"}, trace) == "u_safe 1.5 2 ");
  CHECK_CONTAINS(sent_by(scratch, {"a.dfa", "own.dfa", "bare.dfa"}, trace),
                 "bare.dfa:6:3: error: 'b' has no predicate here, and two in other files");
  CHECK_CONTAINS(sent_by(scratch, {"a.dfa", "clash.txt"}, trace),
                 "a.dfa:5:5: error: this defines 'a', which clash.txt has as a signal");
  CHECK(scratch.shieldsynth({"a.dfa", "steps.txt", "--predicates", "-o", "s.v"}).code == 0);

  scratch.write("m.json",
                R"({"schema": 1, "jobs": [{"name": "j", "specs": ["a.dfa"], "formats": ["h"],
                                        "predicates": true}]})");
  REQUIRE(scratch.shieldsynth({"batch", "m.json", "--out-dir", "out"}).code == 0);
  CHECK_CONTAINS(scratch.read("out/j/shield.h"), "double u;");
}

TEST_CASE("a predicate that cannot be read is an error at its place", "[reals]") {
  const Scratch scratch;
  for (const std::string text :
       {"(u > 1", "u > 1 volts", "u * u > 1", "next u > 1", "u", "u > .5"}) {
    scratch.write("a.dfa", one_state("1 1 1\n", "1 a " + text + "\n2 b\n"));
    const Outcome run = scratch.shieldsynth({"a.dfa", "--predicates"});
    INFO(text << "\n" << run.err);
    CHECK(run.code != 0);
    CHECK(run.err.starts_with("a.dfa:5:"));
  }
}

TEST_CASE("the published file with predicates sends only what a number can be", "[reals]") {
  const auto file = need_shared("corpus/traffic/pro1.dfa");
  if (!file) return;
  CHECK(sent_by(Scratch(), {*file}, "u\n0.03\n0.01\n-0.001\n9\n") == "u_safe 0.03 0.02 -0.02 9 ");
}

}  // namespace shieldsynth::test

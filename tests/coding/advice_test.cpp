// What a specification that is too large is told.
#include "shieldsynth/coding/monitor_cost.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// All that is said of the admissible shield of `text` under a small budget.
std::string advice_on(const std::string& text) {
  try {
    synthesize_explicitly(compile_rules(test::read_specification({text}), Context().within({200})),
                          {});
  } catch (const Error& error) {
    CHECK(error.status() == Status::limit);
    std::string said;
    for (const Diagnostic& diagnostic : error.diagnostics()) said += diagnostic.message + "\n";
    return said;
  }
  return "it fitted";
}

bool says(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

constexpr const char* kRing =
    "map ring {\nwaypoints 0, 1, 2, 3, 4, 5, 6, 7\n0 -- 1 -- 2 -- 3 -- 4 -- 5 -- 6 -- 7 -- 0\n}\n";

}  // namespace

TEST_CASE("a fleet is told of its vehicles", "[advice]") {
  const std::string said = advice_on(std::string(kRing) + "output u, v, w : ring\n");
  CHECK_CONTAINS(said, "try fewer than 3 vehicles, whose places multiply\n");
  CHECK(!says(said, "next[n]"));
}

TEST_CASE("a rule that is too large is told of the operators that it has", "[advice]") {
  const std::string past =
      advice_on("output u, v : 0..31\nrule swap: never u == prev(v) && v == prev(u)\n");
  CHECK_CONTAINS(past, "'prev' takes a state for each joint value of 'u', 'v'\n");
  CHECK(!says(past, "next[n]"));
  const std::string delay = advice_on("input a\noutput x\nrule r: always a -> next[9] x\n");
  CHECK_CONTAINS(delay, "a trigger of 'next[n]' takes 2^n states\n");
  CHECK(!says(delay, "prev"));
}

TEST_CASE("many assumptions are told of their number, and deadlines of their length", "[advice]") {
  const std::string many = advice_on(
      "input a[500]\noutput x\nfor i in 0..499 {\nassume p: always a[i] -> next !a[i]\n}\n"
      "rule r: always a[0] -> within[5] x\n");
  CHECK_CONTAINS(many, "try fewer assumptions that remember something (there are 500)\n");
  const std::string slow = advice_on(
      "input a, b\noutput x, y\nrule r: always a -> within[30] x\n"
      "rule s: always b -> within[30] y\n");
  CHECK_CONTAINS(slow, "try shorter deadlines\n");
  CHECK(!says(slow, "permissive"));
}

TEST_CASE("a run waits on its monitor once that has taken most of three seconds", "[advice]") {
  CHECK(waits_on_monitor({{"product", 0.5}, {"monitor", 2.6}}, "monitor"));
  CHECK(waits_on_monitor({{"monitor", 0.1}, {"game", 1}, {"solve", 2}}, "solve"));
  CHECK(!waits_on_monitor({{"product", 0.5}, {"monitor", 2}}, "monitor"));
  CHECK(!waits_on_monitor({{"product", 5}, {"monitor", 1}}, "monitor"));
  CHECK(!waits_on_monitor({{"observers", 0.1}, {"game", 9}}, "game"));
  CHECK(!waits_on_monitor({{"monitor", 9}, {"verify", 1}}, "verify"));
}

}  // namespace shieldsynth

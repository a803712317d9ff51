#include "shieldsynth/plan/parts.hpp"

#include "shieldsynth/plan/engines.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// Each part as its signals, a colon and its statements.
std::string parts_text(const std::string& text) {
  std::string result;
  for (const Specification& part : parts_of(read_specification({text}))) {
    for (const Signal& signal : part.signals) result += signal.name;
    result += ":";
    for (const Rule& rule : part.rules) result += rule.name;
    for (const Preference& preference : part.preferences) result += preference.name;
    for (const Rule& rule : part.assumptions) result += rule.name;
    result += " ";
  }
  return result;
}

Engine engine_of(const std::string& text) {
  return engine_for(read_specification({text}), Context());
}

}  // namespace

TEST_CASE("outputs tie rules into parts, and inputs do not") {
  const std::string two =
      "input a, b, c\noutput x, y, z\nrule R: always a -> x\nrule S: always b -> y\n";
  CHECK(parts_text(two) == "ax:R by:S z: ");
  CHECK(parts_text(two + "rule T: always a -> z") == "ax:R by:S az:T ");
  CHECK(parts_text(two + "rule T: never x && y") == "abxy:RST z: ");
  CHECK(parts_text(two + "prefer P: design(x) -> y") == "abxy:RSP z: ");
  CHECK(parts_text(two + "var v : bool = prev(x)\nrule T: never v && z") == "axz:RT by:S ");
  CHECK(parts_text(two + "rule T: never c") == "ax:R by:S z: c:T ");
  CHECK(parts_text(two + "latch t\nrule T: never t && z") == "ax:R by:S tz:T ");
}

TEST_CASE(
    "an assumption goes to each part that it bears on, and joins them if it reads an output") {
  const std::string two =
      "input a, b, c\noutput x, y, z\nrule R: always a -> x\nrule S: always b -> y\n";
  CHECK(parts_text(two + "assume A: never a && c\nassume B: never c && b") ==
        "abcx:RAB abcy:SAB z: ");
  CHECK(parts_text(two + "assume A: never c") == "ax:R by:S z: c:A ");
  CHECK(parts_text(two + "assume A: always z -> next a") == "axz:RA by:S ");
  CHECK(parts_text(two + "assume A: always z -> next c\nassume B: never c && b") ==
        "ax:R bcyz:SAB ");
}

TEST_CASE("parts are alike when only their names differ") {
  const std::vector<Specification> parts = parts_of(read_specification(
      {"input a, b\noutput x, y, z\noutput w safe false\nrule R: always a -> within[3] x\n"
       "rule S: always b -> within[3] y\nrule T: always a -> within[4] z\nrule U: always a -> "
       "within[3] w\n"}));
  CHECK(likeness_of(parts[0]) == likeness_of(parts[1]));
  CHECK(likeness_of(parts[0]) != likeness_of(parts[2]));
  CHECK(likeness_of(parts[0]) != likeness_of(parts[3]));
  CHECK(parsed_form_of(parts[0]) != parsed_form_of(parts[1]));
}

TEST_CASE("the explicit engine takes what is small or a map") {
  CHECK(engine_of("input a\noutput x\nrule r: always a -> within[3] x") == Engine::explicit_states);
  CHECK(engine_of("input a\noutput x\nrule r: always a -> within[300] x") == Engine::symbolic);
  CHECK(engine_of("output x : 0..255\nrule r: always x < 9") == Engine::symbolic);
  CHECK(engine_of("map m {\nwaypoints 0..999\n0 -- 1\n}\noutput x : m") == Engine::explicit_states);
}

}  // namespace shieldsynth::test

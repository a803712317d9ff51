// Preferences, safe values and priorities in the explicit engine, with the values they must give.
#include <set>

#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// What is sent in the last of the steps.
Values last_sent(const std::string& text, Kind kind, const std::vector<Values>& steps) {
  const ExplicitShield shield = test::shield_of(test::parse({text}), kind);
  CircuitRunner runner(shield.module);
  Values sent;
  for (const Values& step : steps) sent = runner.step(step);
  return sent;
}

}  // namespace

TEST_CASE("at its top limit a hoist stops, in every kind", "[steering]") {
  const std::string text =
      "input top\noutput motor : {up, down, stop} safe stop\nrule r: always top -> motor != up\n";
  for (const Kind kind : kEveryKind) {
    CHECK(last_sent(text, kind, {{1, 0}}) == Values{1, 2});
    CHECK(last_sent(text, kind, {{1, 1}}) == Values{1, 1});
    CHECK(last_sent(text, kind, {{0, 3}}) == Values{0, 2});
  }
}

TEST_CASE("a half bridge with safe values turns on no switch that the design has off",
          "[steering]") {
  const RuleAutomata specification = test::parse({R"(
    input trip
    output hi, lo safe false
    rule shoot: never hi && lo
    rule off: always trip -> !hi && !lo
    rule dead_hl: always fell(hi) -> throughout[2] !lo
    rule dead_lh: always fell(lo) -> throughout[2] !hi
    rule min_hi: always rose(hi) -> (throughout[4] hi) || (hi until[4] trip)
    rule min_lo: always rose(lo) -> (throughout[4] lo) || (lo until[4] trip))"});
  for (const Kind kind : {Kind::admissible, Kind::permissive}) {
    const ExplicitShield shield = test::shield_of(specification, kind);
    CircuitRunner runner(shield.module);
    using Point = std::pair<ir::Interpreter::State, Values>;
    std::vector<Point> pending{{runner.interpreter().state(), {0, 0, 0}}};
    int kept_on = 0;
    for (std::set<Point> seen; !pending.empty();) {
      const Point before = std::move(pending.back());
      pending.pop_back();
      for (unsigned bits = 0; bits < 8; ++bits) {
        const Values design{bits & 1U, (bits >> 1U) & 1U, bits >> 2U};
        runner.interpreter().set_state(before.first);
        const Values sent = runner.step(design);
        for (const std::size_t gate : {1, 2}) {
          if (sent[gate] <= design[gate]) continue;
          REQUIRE(before.second[gate] == Bits(1));
          ++kept_on;
        }
        const Point after{runner.interpreter().state(), sent};
        if (seen.insert(after).second) pending.push_back(after);
      }
    }
    CHECK(kept_on > 0);
  }
}

TEST_CASE("a preference may look back, and adds no state", "[steering]") {
  const std::string text =
      "input stop\noutput x : {a, b, c}\nrule r: always stop -> x != a\nprefer p: x == prev(x)\n";
  for (const Kind kind : kEveryKind) {
    CHECK(last_sent(text, kind, {{0, 1}, {1, 0}}) == Values{1, 1});
    CHECK(last_sent(text, kind, {{0, 2}, {1, 0}}) == Values{1, 2});
    CHECK(last_sent(text, kind, {{0, 2}, {1, 1}}) == Values{1, 1});
    CHECK(test::shield_of(test::parse({text}), kind).figures.states == 1);
  }
}

TEST_CASE("k is that of the narrowed game", "[steering]") {
  // Of the two ways out of a misstep, `slow` bans `go` for three steps.
  const std::string text =
      "input no\noutput m : {go, idle, slow}\nrule r: always no -> m != go\n"
      "rule s: always m == slow -> next throughout[2] m != go\n";
  const auto k_with = [&](const std::string& more) {
    return test::shield_of(test::parse({text + more})).figures.k;
  };
  CHECK(k_with("") == 1U);
  CHECK(k_with("prefer p: design(m) == go && no && prev(m) == go -> m == slow\n") == 4U);
}

TEST_CASE("priority, bits and the safe value's neighbour settle what is nearest", "[steering]") {
  for (const Kind kind : kEveryKind) {
    const std::string apart = "output a, b\nrule r: never a && b\npriority ";
    CHECK(last_sent(apart + "a\n", kind, {{1, 1}}) == Values{1, 0});
    CHECK(last_sent(apart + "b\n", kind, {{1, 1}}) == Values{0, 1});
    CHECK(last_sent("output w : bits[4]\nrule r: always w == 1 || w == 14\n", kind, {{6}}) ==
          Values{14});
    CHECK(last_sent("output e : {a, b, c, d, f} safe f\nrule r: always e in {a, c}\n", kind,
                    {{1}}) == Values{2});
    CHECK(last_sent("output n : 0..15 safe 0\nrule r: never n in 3..9\n", kind, {{9}}) ==
          Values{2});
  }
}

}  // namespace shieldsynth

#include <fmt/format.h>

#include <string>
#include <vector>

#include "agreement.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

/// Deadlines and holds that compete, long enough for the search to leap.
std::string random_timers(std::uint64_t seed) {
  Dice dice(seed);
  const auto pick = [&](const std::vector<std::string>& items) { return dice.one_of(items); };
  const auto bound = [&] { return dice.between(33, 44); };
  std::string text = "input a\noutput x, y\n";
  const std::string due = pick({"a", "rose(a)", "y", "y && a", "fell(x)"});
  const int deadline = bound();
  text += fmt::format("rule due: always {} -> within[{}] {}\n", due, deadline,
                      pick({"x", "x", "x || a", "x && !y"}));
  const std::string held = pick({"a", "rose(a)", "y", "x", "fell(y)", "x || a"});
  const int length = bound();
  text += fmt::format("rule held: always {} -> next throughout[{}] {}\n", held, length,
                      pick({"!x", "!x", "y", "!(x && a)"}));
  if (dice.percent(30)) {
    const int pause = bound();
    text += fmt::format("assume rare: always rose(a) -> next throughout[{}] {}\n", pause,
                        pick({"!rose(a)", "!a"}));
  }
  return text;
}

TEST_CASE("the engines agree on random specifications of the language") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    require_agreement(random_language_spec(seed), tally);
  }
  CHECK(tally.refused > 0);
  CHECK(tally.unrealizable > 10);
  CHECK(tally.with_tests > 10);
  CHECK(tally.with_fewer_fallback_rules > 5);
}

TEST_CASE("both engines refuse an assumed automaton with a dead end") {
  Tally tally;
  require_agreement({R"(input a
output b
assume automaton stuck {
  initial idle
  idle -> idle when !a
  idle -> last when a
  last -> last when false
}
rule copy: always a -> b
)"},
                    tally);
  CHECK(tally.refused == 1);
}

TEST_CASE("the engines agree on random automata and comparisons") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    require_agreement(random_dfa_spec(seed), tally);
    if (seed % 25 == 0) require_agreement(random_comparison_spec(seed), tally);
  }
  CHECK(tally.solved > 20);
}

TEST_CASE("the engines agree on random timers that compete") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    require_agreement({random_timers(seed)}, tally);
  }
  CHECK(tally.unrealizable > 3);
  CHECK(tally.with_tests > 3);
}

}  // namespace
}  // namespace shieldsynth::test

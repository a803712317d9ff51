// Games that the explicit engine cannot check, with answers that are known by reasoning.

#include <fmt/format.h>

#include <future>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

struct Observed {
  explicit Observed(const std::string& text)
      : specification(read_specification({text})), observers(observe(specification, Context())) {}

  [[nodiscard]] std::optional<GameSolution> solve(const Context& context = Context()) const {
    return solve_symbolically(specification, observers, context);
  }

  Specification specification;
  Observers observers;
};

std::string oven(std::uint64_t quiet, std::uint64_t due, std::uint64_t rest) {
  return fmt::format(R"(input shut
output buzz
rule quiet: always rose(shut) -> throughout[{}] !buzz
rule sound: always rose(shut) -> within[{}] buzz
assume once: always rose(shut) -> next throughout[{}] !rose(shut)
)",
                     quiet, due, rest);
}

std::string arbiter(int clients, int patience) {
  std::string text;
  for (int i = 0; i < clients; ++i) {
    text += fmt::format("input r{0}\noutput g{0}\nrule s{0}: always r{0} -> within[{1}] g{0}\n", i,
                        patience);
    for (int j = 0; j < i; ++j) text += fmt::format("rule x{0}_{1}: never g{0} && g{1}\n", i, j);
  }
  return text;
}

TEST_CASE("one step decides a game of timers in the millions") {
  constexpr std::uint64_t kSteps = 6'000'000;
  CHECK_FALSE(Observed(oven(kSteps, kSteps, kSteps)).solve());
  CHECK_FALSE(Observed(oven(kSteps - 1, kSteps, kSteps - 2)).solve());
  const GameSolution solution = Observed(oven(kSteps - 1, kSteps, kSteps - 1)).solve().value();
  CHECK(solution.fallback_rules == RuleIndices{0});
}

TEST_CASE("a deadline under a hold is tested by one comparison") {
  const Observed game(R"(output a, h, v
rule av: always a -> within[1500000] v
rule upper: always h -> throughout[4980000] !v
)");
  const GameSolution solution = game.solve().value();
  REQUIRE(solution.region.tests.size() == 1);
  CHECK(solution.module.tables.empty());
  ir::Interpreter machine(solution.module);
  for (const std::uint64_t due : {1U, 2U, 77'777U, 1'500'000U}) {
    for (const std::uint64_t held : {due - 1, due, due + 1}) {
      machine.set_state({due, held});
      machine.evaluate(Values(solution.module.inputs.size()));
      CHECK(machine.holds(solution.region.tests[0]) == (held < due));
    }
  }
}

TEST_CASE("wide data and long delays need no test") {
  const char* text =
      GENERATE("input go\noutput d : bits[4096]\nrule hold: always !go -> next stable(d)\n",
               "output d : 0..18446744073709551000 from 0\n"
               "rule slew: always d - prev(d) <= 5 && prev(d) - d <= 5\n",
               "input a\noutput b\nrule late: always a -> next[4096] b\n");
  CHECK(Observed(text).solve().value().region.tests.empty());
}

TEST_CASE("n clients can be served within n steps and no fewer, on several threads at once") {
  std::vector<std::future<bool>> verdicts;
  for (const int patience : {7, 6, 7, 6}) {
    verdicts.push_back(std::async(std::launch::async, [patience] {
      return Observed(arbiter(8, patience)).solve().has_value();
    }));
  }
  for (std::size_t i = 0; i < verdicts.size(); ++i) CHECK(verdicts[i].get() == (i % 2 == 0));
}

TEST_CASE("a game that does not end is stopped, and its rules are named") {
  const Observed game(R"(input tick
output other
var n : 0..1000000000000 from 0 = prev(n) + tick
rule harmless: always tick -> other
)");
  try {
    (void)game.solve(Context({.seconds = 0.2}));
    FAIL("it has 10^12 rounds");
  } catch (const Error& error) {
    CHECK(error.status() == Status::limit);
    CHECK_THAT(error.diagnostics().back().message,
               ContainsSubstring("'n_valid'") && !ContainsSubstring("harmless"));
  }
}

TEST_CASE("a play of millions of steps has a few moves") {
  const Observed game(oven(5'000'000, 5'000'000, 9'000'000) + "rule other: never shut && buzz\n");
  RuleGames games(game.specification, game.observers, Context());
  const RuleIndices conflict = games.minimal_conflict();
  CHECK(conflict == RuleIndices{0, 1});
  const SymbolicPlay play = games.winning_play(conflict, 10'000);
  std::uint64_t steps = 0;
  for (const SymbolicPlay::Move& move : play.moves) steps += move.steps;
  CHECK(steps == 5'000'001);
  CHECK(play.impasse == conflict);
  CHECK(play.moves.size() < 10);
  CHECK(games.winning_play(conflict, 1).is_cut_short);
}

TEST_CASE("idle rules and dead triggers are found, with their causes") {
  const Observed game(R"(input a
output x, y
rule soon: always a -> within[1000] x
rule apart: never x && y
rule later: always a -> within[2000] x
rule both: always x && y -> next x
)");
  RuleGames games(game.specification, game.observers, Context());
  const SymbolicVacuity found = games.vacuity(100'000'000);
  CHECK(found.unchecked.empty());
  REQUIRE(found.dead_triggers.size() == 1);
  CHECK(found.dead_triggers[0].rule == 3);
  CHECK(found.dead_triggers[0].cause == RuleIndices{1});
  REQUIRE(found.idle_rules.size() == 2);
  CHECK(found.idle_rules[0].rule == 2);
  CHECK(found.idle_rules[0].cause == RuleIndices{0});
  CHECK(found.idle_rules[1].rule == 3);
  CHECK(games.vacuity(10).unchecked == RuleIndices{0, 1, 2, 3});
}

TEST_CASE("the shortest trace to a bad bit") {
  ir::Builder builder;
  const ir::Id stride = builder.input("stride", 2);
  const ir::Id sum = builder.add_register({"sum"}, 32);
  builder.set_next(sum, builder.add(sum, builder.resize(stride, 32)));
  const ir::Id is_20 = builder.is_value(sum, 20);
  const ir::Id is_odd = builder.bit(sum, 0);
  const ir::Id odd_stride = builder.bit(stride, 0);
  const ir::Id is_far = builder.bit(sum, 31);
  const auto search = [&](ir::Id bad, const std::vector<ir::Id>& excluded) {
    return shortest_trace(builder.module(), bad, excluded, 1'000'000, Context());
  };
  CHECK(search(is_20, {}).trace.size() == 8);
  CHECK(search(is_20, {odd_stride}).trace.size() == 11);
  CHECK(search(is_odd, {odd_stride}).outcome == TraceSearch::Outcome::impossible);
  CHECK(search(is_far, {}).outcome == TraceSearch::Outcome::undecided);
}

}  // namespace
}  // namespace shieldsynth::test

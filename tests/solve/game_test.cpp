// Moves, ranks and footprints of games that are small enough to work out by hand.
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/solve/footprint.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

struct Played {
  explicit Played(const std::string& text)
      : rules(test::parse({text})),
        board{compose(*rules.alphabet, environment_of(rules), all_rules(rules))},
        game(build_game(*rules.alphabet, board.automaton, board)) {}

  [[nodiscard]] StateId state_after(const Letter& letter) const {
    return board.automaton.step(game.alphabet, kInitialState, letter);
  }
  [[nodiscard]] MonitorId row_after(const Letter& letter) const {
    const Node steps = StepsByLetter(game.alphabet.diagrams(), game.monitor)(only(kInitialState));
    return MonitorStep::of(edge_of(game.alphabet.evaluate(steps, letter))).target;
  }

  RuleAutomata rules;
  Board board;
  Game game;
};

}  // namespace

TEST_CASE("a state has a move for each set of edges that an input leaves") {
  const Played played("input a\noutput x\nrule r: always a -> next x\n");
  const Moves& moves = played.game.moves;
  REQUIRE(played.game.columns() == 2);
  CHECK(moves.first == std::vector<std::uint32_t>{0, 2, 4});
  for (std::size_t move = 0; move < 4; ++move) CHECK(moves.successors[move].size() == 1);
}

TEST_CASE("a misstep that can have meant one thing alone is made good at once") {
  const Played played("input a\noutput x\nrule r: always a -> next x\n");
  CHECK(count_bits(played.game.reached) == 2);
  CHECK(count_bits(played.game.settled) == 2);
  CHECK(stabilizing_strategy(played.game).value().k == 1);
  const Strategy strategy = admissible_strategy(played.game);
  CHECK(strategy.is_bounded());
  CHECK(count_bits(footprint_of(played.game, strategy).recovering) == 0);
}

TEST_CASE("a guess that may be wrong costs the steps that it binds") {
  // The first output, `a` or `b`, is repeated once. After `c` the shield cannot know which.
  const Played played(
      "output m : {a, b, c}\nrule first: m != c\nrule ra: m == a -> next m == a\n"
      "rule rb: m == b -> next m == b\n");
  const Strategy strategy = admissible_strategy(played.game);
  const MonitorId doubt = played.row_after({2});
  for (const Code guess : {0U, 1U}) {
    CHECK(!test_bit(played.game.settled[doubt], played.state_after({guess})));
    CHECK(strategy.steps_left(doubt, played.state_after({guess})) == 1U);
  }
  CHECK(stabilizing_strategy(played.game).value().k == 2);
  CHECK(longest_helped_recovery(strategy) == 2);
  CHECK(count_bits(footprint_of(played.game, strategy).recovering) == 2);
}

TEST_CASE("a guess that binds for ever has no bound") {
  const Played played(
      "output m : {a, b, c}\nrule never_c: never m == c\n"
      "rule ra: always m == a -> next m == a\nrule rb: always m == b -> next m == b\n");
  const Strategy strategy = admissible_strategy(played.game);
  CHECK(!stabilizing_strategy(played.game));
  CHECK(!strategy.is_bounded());
  CHECK(!strategy.steps_left(played.row_after({2}), played.state_after({0})));
}

TEST_CASE("only a k-stabilizing shield gives up at a misstep during a recovery") {
  const Strategy admissible{Kind::admissible};
  const Strategy stabilizing{Kind::k_stabilizing};
  CHECK(stabilizing.mode_of_step(Mode::following, false) == Mode::following);
  CHECK(stabilizing.mode_of_step(Mode::following, true) == Mode::recovering);
  CHECK(stabilizing.mode_of_step(Mode::recovering, false) == Mode::recovering);
  CHECK(stabilizing.mode_of_step(Mode::recovering, true) == Mode::fail_safe);
  CHECK(stabilizing.mode_of_step(Mode::fail_safe, true) == Mode::fail_safe);
  CHECK(admissible.mode_of_step(Mode::recovering, true) == Mode::recovering);
}

}  // namespace shieldsynth

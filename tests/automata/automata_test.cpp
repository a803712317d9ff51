// Each operation on diagrams and automata against a twin that enumerates letters.
#include <set>

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth {
namespace {

constexpr Code kCodes = 4;

/// One input and one output of two bits each, with the bits alternating and an output on top.
Alphabet mixed_alphabet() {
  const SignalType type = SignalType::integer(0, kCodes - 1);
  return {{{"i", Direction::input, type}, {"o", Direction::output, type}},
          {{1, 1}, {0, 1}, {1, 0}, {0, 0}},
          Context()};
}

std::vector<Letter> every_letter() {
  std::vector<Letter> letters;
  for (Code letter = 0; letter < kCodes * kCodes; ++letter)
    letters.push_back({letter / kCodes, letter % kCodes});
  return letters;
}

Automaton random_automaton(const Alphabet& alphabet, test::Dice& dice) {
  const int states = dice.between(1, 9);
  Diagrams& diagrams = alphabet.diagrams();
  AutomatonBuilder builder(alphabet);
  for (int state = 0; state < states; ++state) {
    Node diagram = edge_leaf(dice.below(states));
    for (int edge = dice.below(4); edge > 0; --edge) {
      const Node input = alphabet.in_range(0, dice.below(kCodes), kCodes);
      const Node guard =
          diagrams.conjunction(input, alphabet.in_range(1, dice.below(kCodes), kCodes));
      diagram = diagrams.choose(guard, dice.percent(30) ? kWrong : edge_leaf(dice.below(states)),
                                diagram);
    }
    builder.add(diagram);
  }
  return std::move(builder).finish();
}

bool plainly_included(const Alphabet& alphabet, const Automaton& a, StateId p, const Automaton& b,
                      StateId q) {
  std::set<std::pair<StateId, StateId>> seen{{p, q}};
  std::vector<std::pair<StateId, StateId>> pending{{p, q}};
  while (!pending.empty()) {
    const auto from = pending.back();
    pending.pop_back();
    for (const Letter& letter : every_letter()) {
      const std::pair next{a.step(alphabet, from.first, letter),
                           b.step(alphabet, from.second, letter)};
      if (next.first == kNoState) continue;
      if (next.second == kNoState) return false;
      if (seen.insert(next).second) pending.push_back(next);
    }
  }
  return true;
}

}  // namespace

TEST_CASE("the language order is inclusion, and minimizing leaves no two states equal") {
  const Alphabet alphabet = mixed_alphabet();
  test::Dice dice(1);
  int merged = 0;
  for (int round = 0; round < 150; ++round) {
    const Automaton automaton = random_automaton(alphabet, dice);
    const BitMatrix order = language_order(alphabet, automaton);
    const auto image =
        equivalent_states(alphabet, automaton, std::vector<std::uint32_t>(automaton.size()));
    for (std::uint32_t p = 0; p < automaton.size(); ++p) {
      merged += image[p] != p;
      for (std::uint32_t q = 0; q < automaton.size(); ++q) {
        REQUIRE(test_bit(order[p], q) ==
                plainly_included(alphabet, automaton, StateId{p}, automaton, StateId{q}));
        REQUIRE((image[p] == image[q]) == (test_bit(order[p], q) && test_bit(order[q], p)));
      }
    }
    const Automaton minimal = minimize(alphabet, automaton);
    REQUIRE(plainly_included(alphabet, minimal, kInitialState, automaton, kInitialState));
    REQUIRE(plainly_included(alphabet, automaton, kInitialState, minimal, kInitialState));
  }
  CHECK(merged > 20);
}

TEST_CASE("a product steps as its factors do") {
  const Alphabet alphabet = mixed_alphabet();
  test::Dice dice(2);
  for (int round = 0; round < 100; ++round) {
    const Automaton a = random_automaton(alphabet, dice);
    const Automaton b = random_automaton(alphabet, dice);
    const Product both = product(alphabet, a, b);
    for (std::uint32_t state = 0; state < both.automaton.size(); ++state) {
      for (const Letter& letter : every_letter()) {
        const std::pair apart{a.step(alphabet, both.factors[state].first, letter),
                              b.step(alphabet, both.factors[state].second, letter)};
        const StateId next = both.automaton.step(alphabet, StateId{state}, letter);
        REQUIRE((next == kNoState) == (apart.first == kNoState || apart.second == kNoState));
        REQUIRE((next == kNoState || both.factors[next] == apart));
      }
    }
    REQUIRE(includes(alphabet, b, a) ==
            plainly_included(alphabet, a, kInitialState, b, kInitialState));
  }
}

TEST_CASE("the safety game lets the output see the input, wherever its bits lie") {
  const Alphabet alphabet = mixed_alphabet();
  test::Dice dice(3);
  std::set<std::uint32_t> ranks_seen;
  for (int round = 0; round < 200; ++round) {
    const Automaton automaton = random_automaton(alphabet, dice);
    std::vector<std::uint32_t> plain(automaton.size(), kNeverLoses);
    for (std::uint32_t steps = 1; steps <= automaton.size(); ++steps) {
      for (std::uint32_t state = 0; state < automaton.size(); ++state) {
        std::set<Code> answered;
        for (const Letter& letter : every_letter()) {
          const StateId next = automaton.step(alphabet, StateId{state}, letter);
          if (next != kNoState && plain[next] >= steps) answered.insert(letter[0]);
        }
        if (answered.size() < kCodes) plain[state] = std::min(plain[state], steps);
      }
    }
    REQUIRE(steps_to_lose(alphabet, automaton) == plain);
    ranks_seen.insert(plain.begin(), plain.end());
  }
  CHECK(ranks_seen.size() >= 4);
}

}  // namespace shieldsynth

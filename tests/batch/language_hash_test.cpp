#include "shieldsynth/batch/language_hash.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

std::string hash_of_rules(const std::vector<std::string>& texts) {
  const ExplicitShield shield = shield_of(parse(texts), Kind::permissive);
  return language_hash(*shield.specification.alphabet, shield.minimal);
}

constexpr std::size_t kTableSignals = 4;
constexpr std::size_t kTableStates = 5;
/// By state and letter: 0 for wrong, 1 for illegal, or 2 + the target.
using PlainTable = std::vector<std::vector<std::uint32_t>>;

/// Hashes the table under a random order of its signals, its variables and its later states.
std::string hash_shuffled(const PlainTable& table, std::mt19937& random) {
  const auto shuffled = [&](std::size_t count, int fixed) {
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin() + fixed, order.end(), random);
    return order;
  };
  const auto meaning = shuffled(kTableSignals, 0);
  const auto number = shuffled(kTableStates, 1);
  std::vector<Signal> signals;
  std::vector<SignalBit> variables;
  for (const std::uint32_t signal : shuffled(kTableSignals, 0)) {
    variables.push_back({signal, 0});
    signals.push_back({"s" + std::to_string(meaning[signals.size()]), Direction::output});
  }
  const Alphabet alphabet(signals, variables, Context());
  Diagrams& diagrams = alphabet.diagrams();
  std::vector<Node> states(kTableStates, kWrong);
  for (std::size_t state = 0; state < kTableStates; ++state) {
    for (std::uint32_t letter = 0; letter < table[state].size(); ++letter) {
      Node here = kTrue;
      for (std::size_t at = 0; at < kTableSignals; ++at) {
        here = diagrams.conjunction(here, alphabet.has_code(at, (letter >> meaning[at]) & 1U));
      }
      const std::uint32_t entry = table[state][letter];
      const Node target = entry < 2 ? leaf(entry) : edge_leaf(number[entry - 2]);
      states[number[state]] = diagrams.choose(here, target, states[number[state]]);
    }
  }
  AutomatonBuilder builder(alphabet);
  for (const Node state : states) builder.add(state);
  return language_hash(alphabet, std::move(builder).finish());
}

TEST_CASE("the hash sees every transition, and no order") {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    PlainTable table(kTableStates, std::vector<std::uint32_t>(1U << kTableSignals));
    for (std::uint32_t state = 0; state < kTableStates; ++state) {
      for (std::uint32_t& entry : table[state]) entry = random() % (kTableStates + 2);
      table[state][0] = 2 + (state + 1) % kTableStates;  // So that all are reached.
    }
    const std::string hash = hash_shuffled(table, random);
    CHECK(hash_shuffled(table, random) == hash);
    std::uint32_t& entry = table[random() % kTableStates][1 + random() % 15];
    entry = (entry + 1 + random() % (kTableStates + 1)) % (kTableStates + 2);
    CHECK(hash_shuffled(table, random) != hash);
  }
}

TEST_CASE("the hash is of the language, however it is written") {
  const std::string signals = "input ask\noutput light : {red, green}\noutput level : -1..5\n";
  const std::string soon = "rule soon: always ask -> within[1] light == green\n";
  const std::string low = "rule low: never light == green && level > 2\n";
  const std::string hash = hash_of_rules({signals + soon + low});
  // Stored baselines hold such values, so this one must stay as it is.
  CHECK(hash == "8b8d381598fc61de");
  CHECK(hash == hash_of_rules({"output level : -1..5\nrule a: always level >= 3 -> light == red\n",
                               "output light : {red, green}\ninput ask\n"
                               "rule b: always ask && light == red -> next light != red\n"}));
  CHECK(hash != hash_of_rules({signals + soon}));
  CHECK(hash != hash_of_rules({signals + soon + low + "input spare\n"}));
  CHECK(hash != hash_of_rules({signals + soon + low + "assume calm: never ask && prev(ask)\n"}));
}

}  // namespace
}  // namespace shieldsynth::test

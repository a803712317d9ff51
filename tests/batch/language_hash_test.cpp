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

std::string hash_with_goal(std::vector<std::string> texts, Overlap overlap = Overlap::refuse) {
  texts.emplace_back("output lamp\ngoal lit: always eventually lamp patience 3\n");
  const Synthesis synthesis =
      synthesize(read_specification(texts, {.overlap = overlap}), {Kind::permissive}, Context());
  return language_hash(synthesis.shield.value(), Context());
}

TEST_CASE("the hash of parsed rules is that which stored baselines hold") {
  const std::string rules = R"(
map site {
  waypoints 0..2
  0 -- 1 -- 2
}
input a
input n : -2..5
output loc : site from 0
output w : bits[3]
output b safe false
var count : 0..3 from 0 = min(prev(count) + a, 3)
rule r0: always a && !b -> within[2] b || next (b until[2] a)
rule r1: always abs(n) / 2 + n % 3 <= 2 * max(n, 1) - leg(loc) -> throughout[1] w[1:0] != 2
rule r2: always (a ? count < 2 : once[2] a since held[2] a) -> loc in {0, 1, 2}
)";
  CHECK(hash_with_goal({rules}) == "rules:0fabe5c2d4d359a8");
  CHECK(hash_with_goal({"# A comment.\n" + rules}) == hash_with_goal({rules}));
  CHECK(hash_with_goal({"aag 4 2 1 1 1\n2\n4\n6 2\n8\n8 6 5\ni0 a\ni1 controllable_x\n"}) ==
        "rules:34ebfae1799455ce");
}

TEST_CASE("the hash of parsed rules sees which of two overlapping edges counts") {
  const std::string dfa = "dfa 3 1 1 1 1 5\n1\n3\n1 1\n1 2 1\n2 1 2\n2 3 -2\n3 3\n1 req\n2 gnt\n";
  CHECK(hash_with_goal({dfa}, Overlap::first) != hash_with_goal({dfa}, Overlap::last));
}

}  // namespace
}  // namespace shieldsynth::test

#include "shieldsynth/explain/simulator.hpp"

#include <algorithm>
#include <map>

#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/explain/random_design.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

bool runs_on(const RuleAutomata& spec, const Automaton& automaton,
             const std::vector<Letter>& letters) {
  StateId state = kInitialState;
  return std::ranges::all_of(letters, [&](const Letter& letter) {
    return (state = automaton.step(*spec.alphabet, state, letter)) != kNoState;
  });
}

/// The plain twin of the reasons: it replays the whole history through games solved afresh.
void check_reason(const RuleAutomata& spec, bool fallen_back, const std::vector<Letter>& history,
                  std::string reason) {
  std::ranges::replace_if(
      reason, [](char c) { return c == ',' || c == ';'; }, ' ');
  std::vector<const CompiledRule*> blamed;
  for (const CompiledRule& rule : spec.rules) {
    const bool named = (reason + " ").find(" " + rule.name + " ") != std::string::npos;
    if (named || rule.kind != RuleKind::written) blamed.push_back(&rule);
    if (!fallen_back && !runs_on(spec, rule.automaton, history)) REQUIRE(named);
  }
  const Automaton base = fallen_back ? invariant(*spec.alphabet, kTrue) : environment_of(spec);
  REQUIRE_FALSE(runs_on(spec, compose(*spec.alphabet, base, blamed), history));
}

TEST_CASE("Each deviation has a reason, and the rules it names do forbid the output") {
  int explained = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    INFO("seed " << seed);
    std::optional<ExplicitShield> shield;
    try {
      shield = synthesize_explicitly(
                   test::parse(test::random_language_spec(seed)),
                   {.kind = seed % 2 == 0 ? Kind::admissible : Kind::permissive, .gates = false})
                   .shield;
    } catch (const Error& error) {
      REQUIRE(error.status() == Status::error);
    }
    if (!shield) continue;
    Simulator simulator(*shield);
    RandomDesign design(*shield, 0.3, seed);
    test::Dice dice(seed);
    std::vector<Letter> history;
    for (int count = 0; count < 30; ++count) {
      const bool wild = count >= 20;  // Any codes, which may break assumptions.
      Letter letter = wild ? history.back() : design.next();
      for (std::size_t i = 0; wild && i < letter.size(); ++i) {
        letter[i] = shield->specification.alphabet->signals()[i].type.encode(dice.below(256));
      }
      const SimulatedStep& step = simulator.step(letter);
      INFO("step " << count << ": " << step.reason);
      if (!wild) design.observe(step.answer.corrected);
      REQUIRE((wild || !step.answer.assumption_broken));
      REQUIRE(step.reason.empty() == (step.answer.corrected == letter));
      history.push_back(letter);
      if (!step.answer.allowed) {
        check_reason(shield->specification, step.answer.assumption_broken, history, step.reason);
        ++explained;
      }
      history.back() = step.answer.corrected;
    }
  }
  CHECK(explained > 200);
}

TEST_CASE("A reason tells breaking a rule from dooming one, or several together") {
  const ExplicitShield shield = test::shield_of(test::parse({R"(output a, b, c, x
rule direct: never c
rule alone: always b -> next next false
rule high: always a -> next x
rule idle: always x -> next true
rule low: always a -> next !x
)"}),
                                                Kind::permissive);
  Simulator simulator(shield);
  CHECK(simulator.step(Letter{0, 0, 1, 0}).reason == "would break direct");
  CHECK_CONTAINS(simulator.step(Letter{0, 1, 0, 0}).reason, " alone");
  CHECK(simulator.step(Letter{1, 0, 0, 0}).reason ==
        "would make high and low impossible to keep together");
  CHECK(simulator.step(Letter{0, 0, 0, 1}).reason.empty());
  CHECK(counts_text(simulator.counts()) ==
        "4 steps, 3 missteps, 3 deviations, longest recovery 1 step");
}

TEST_CASE("The random design is uniform, and errs at its rate") {
  const ExplicitShield shield =
      test::shield_of(test::parse({"input i : 0..2\noutput o : 0..4\nrule r: always o > i\n"}));
  RandomDesign design(shield, 0.25, 7);
  Simulator simulator(shield);
  std::map<Letter, double> seen;
  constexpr int kSteps = 30000;
  for (int step = 0; step < kSteps; ++step) {
    const Letter& letter = design.next();
    seen[letter] += 1.0 / kSteps;
    design.observe(simulator.step(letter).answer.corrected);
  }
  CHECK(seen.size() == 15);
  for (const auto& [letter, share] : seen) {
    const double wanted =
        (letter[1] > letter[0] ? 0.75 / (4 - letter[0]) : 0.25 / (letter[0] + 1)) / 3;
    CHECK(std::abs(share - wanted) < 0.01);
  }
}

}  // namespace
}  // namespace shieldsynth

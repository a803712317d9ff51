#include "shieldsynth/explain/simulator.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/explain/random_design.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

Shield shield_for(const std::string& text, const SynthesisOptions& options = {Kind::permissive}) {
  return synthesize(test::read_specification({text}), options, Context()).shield.value();
}

bool runs_on(const RuleAutomata& spec, const Automaton& automaton,
             const std::vector<Values>& letters) {
  StateId state = kInitialState;
  return std::ranges::all_of(letters, [&](const Values& values) {
    Letter letter;
    for (const Bits& value : values) letter.push_back(static_cast<Code>(value.word()));
    return (state = automaton.step(*spec.alphabet, state, letter)) != kNoState;
  });
}

/// The plain twin of the reasons: it replays the whole history through games solved afresh.
void check_reason(const RuleAutomata& spec, const std::vector<Values>& history,
                  const SimulatedStep& step, bool names_all) {
  std::vector<const CompiledRule*> blamed;
  for (const CompiledRule& rule : spec.rules) {
    const bool named = std::ranges::count(step.blamed_rules, rule.name) > 0;
    if (named) CHECK_CONTAINS(step.reason, " " + rule.name);
    if (named || rule.kind != RuleKind::written) blamed.push_back(&rule);
    if (names_all && !runs_on(spec, rule.automaton, history)) REQUIRE(named);
  }
  const Automaton base =
      step.assumption_broken ? invariant(*spec.alphabet, kTrue) : environment_of(spec);
  REQUIRE_FALSE(step.blamed_rules.empty());
  REQUIRE_FALSE(runs_on(spec, compose(*spec.alphabet, base, blamed), history));
}

TEST_CASE("Each deviation has a reason, and the rules it names do forbid the output") {
  const std::vector<SynthesisOptions> ways = {
      {.kind = Kind::admissible},
      {.kind = Kind::admissible, .split = true},
      {.kind = Kind::permissive, .engine = Engine::explicit_states},
      {.kind = Kind::permissive, .engine = Engine::symbolic}};
  const Context context;
  int explained = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    const Specification source = test::read_specification(test::random_language_spec(seed));
    const SynthesisOptions& options = ways[seed % ways.size()];
    std::optional<Shield> found;
    try {
      found = synthesize(source, options, context).shield;
    } catch (const Error& error) {
      REQUIRE(error.status() == Status::error);
    }
    if (!found) continue;
    const RuleAutomata automata = compile_rules(source, context);
    Simulator simulator(*found, context);
    RandomDesign design(*found, 0.3, seed, context);
    test::Dice dice(seed);
    std::vector<Values> history;
    bool was_broken = false;
    for (int count = 0; count < 30; ++count) {
      const bool wild = count >= 20;  // Any codes, which may break assumptions.
      Values letter = wild ? history.back() : design.next();
      for (std::size_t i = 0; wild && i < letter.size(); ++i) {
        letter[i] = source.signals[i].type.encode(dice.below(256));
      }
      const SimulatedStep& step = simulator.step(letter);
      INFO("step " << count << ": " << step.reason);
      if (!wild) design.observe(step);
      REQUIRE((wild || !step.assumption_broken));
      REQUIRE(step.reason.empty() == (step.corrected == letter));
      REQUIRE(step.broken_assumptions.empty() == (step.assumption_broken == was_broken));
      was_broken = step.assumption_broken;
      history.push_back(letter);
      if (!step.allowed) {
        check_reason(automata, history, step, !was_broken && options.engine != Engine::symbolic);
        ++explained;
      }
      history.back() = step.corrected;
    }
  }
  CHECK(explained > 200);
}

TEST_CASE("A reason tells breaking a rule from dooming one, or several together") {
  const Engine engine = GENERATE(Engine::explicit_states, Engine::symbolic);
  const Shield shield = shield_for(R"(output a, b, c, x
rule direct: never c
rule alone: always b -> next next false
rule high: always a -> next x
rule idle: always x -> next true
rule low: always a -> next !x
)",
                                   {.kind = Kind::permissive, .engine = engine});
  Simulator simulator(shield, Context());
  CHECK(simulator.step(Values{0, 0, 1, 0}).reason == "would break direct");
  CHECK_CONTAINS(simulator.step(Values{0, 1, 0, 0}).reason, " alone");
  CHECK(simulator.step(Values{1, 0, 0, 0}).reason ==
        "would make high and low impossible to keep together");
  CHECK(simulator.step(Values{0, 0, 0, 1}).reason.empty());
  CHECK(counts_text(simulator.counts()) ==
        "4 steps, 3 missteps, 3 deviations, longest recovery 1 step");
}

TEST_CASE("Alike parts are blamed by their own names, and each from its own state") {
  const Engine engine = GENERATE(Engine::explicit_states, Engine::symbolic);
  const Shield shield = shield_for(
      "output x, y\nrule rest_x: always x -> next !x\nrule rest_y: always y -> next !y\n",
      {.kind = Kind::permissive, .engine = engine});
  Simulator simulator(shield, Context());
  CHECK(simulator.step(Values{0, 1}).reason.empty());
  CHECK(simulator.step(Values{1, 1}).reason == "would break rest_y");
  CHECK(simulator.step(Values{1, 1}).reason == "would break rest_x");
  simulator.reset();
  CHECK(simulator.step(Values{1, 1}).reason.empty());
  CHECK(simulator.step(Values{1, 1}).reason == "would break rest_x and rest_y");
}

TEST_CASE("A reason says when a preference or a safe value had to give way") {
  const Shield shield = shield_for(R"(input must, bar
output go safe false
output lamp
rule forced: always must -> go
rule dark: always bar && go -> !lamp
prefer lit: go -> lamp
)");
  Simulator simulator(shield, Context());
  CHECK(simulator.step(Values{0, 0, 1, 0}).reason.empty());
  CHECK(simulator.step(Values{0, 1, 1, 1}).reason == "would break dark");
  CHECK(simulator.step(Values{1, 1, 1, 1}).reason ==
        "would break dark; the preference lit had to give way");
  CHECK(simulator.step(Values{1, 0, 0, 1}).reason ==
        "would break forced; the safe value of go had to give way");
  CHECK(simulator.counts().preferences_missed == 1);
  CHECK(simulator.counts().safe_values_missed == 1);
}

TEST_CASE("The random design is uniform, and errs at its rate") {
  const Shield shield = shield_for("input i : 0..2\noutput o : 0..4\nrule r: always o > i\n", {});
  const Context context;
  RandomDesign design(shield, 0.25, 7, context);
  Simulator simulator(shield, context);
  std::map<std::pair<std::uint64_t, std::uint64_t>, int> seen;
  constexpr int kSteps = 30000;
  for (int step = 0; step < kSteps; ++step) {
    const Values& letter = design.next();
    ++seen[{letter[0].word(), letter[1].word()}];
    design.observe(simulator.step(letter));
  }
  CHECK(seen.size() == 15);
  for (const auto& [letter, count] : seen) {
    const auto input = static_cast<double>(letter.first);
    const double wanted =
        (letter.second > letter.first ? 0.75 / (4 - input) : 0.25 / (input + 1)) / 3;
    CHECK(std::abs(1.0 * count / kSteps - wanted) < 0.01);
  }
}

TEST_CASE("The random design holds wide words where it must, and errs only when asked to") {
  const Shield shield = shield_for(R"(input stall, clear
input word : bits[100]
output data : bits[200]
output run
latch fault until clear
assume steady: always stall -> next stable(word)
rule hold: always stall -> next stable(data)
rule halt: always fault -> !run
)");
  const Context context;
  for (const double rate : {0.0, 0.5}) {
    RandomDesign design(shield, rate, 3, context);
    Simulator simulator(shield, context);
    std::set<Bits> words;
    for (int step = 0; step < 200; ++step) {
      const Values& letter = design.next();
      words.insert({letter[2], letter[3]});
      design.observe(simulator.step(letter));
    }
    CHECK(words.size() > 150);
    CHECK_FALSE(simulator.counts().assumption_broken_at);
    CHECK((simulator.counts().missteps > 0) == (rate > 0));
  }
}

}  // namespace
}  // namespace shieldsynth

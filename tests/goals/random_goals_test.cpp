// Goals in both engines and in the checker against the plain solver, on seeded random
// specifications. SHIELDSYNTH_GOAL_CASES sets how many.
#include <algorithm>
#include <cstdlib>
#include <functional>
#include <set>

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/explain/goal_conflict.hpp"
#include "support/catch.hpp"
#include "support/cross_check.hpp"
#include "support/gates.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

using GoalCase =
    std::function<void(const RuleAutomata&, const plain::Arena&, const plain::Solver&)>;

void for_random_goals(std::uint64_t usual, const GoalCase& visit) {
  const char* asked = std::getenv("SHIELDSYNTH_GOAL_CASES");
  const std::uint64_t count = asked != nullptr ? std::stoull(asked) : usual;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    const test::SpecTexts texts = test::random_goal_spec(seed);
    INFO("seed " << seed << "\n" << texts[0]);
    const RuleAutomata automata = test::parse(texts);
    std::optional<plain::Arena> arena;
    try {
      arena.emplace(automata, 4'000);
    } catch (const plain::TooLarge&) {
      continue;
    }
    if (arena->assumptions_are_sound)
      visit(automata, *arena, plain::Solver(*arena, Kind::permissive));
  }
}

Synthesis whole_with_goals(const Specification& specification, Engine engine) {
  return synthesize(specification, {.kind = Kind::permissive, .split = false, .engine = engine},
                    Context());
}

/// Tries each letter in each state that is reached while the assumptions hold. Returns how many
/// outputs that were not wrong it saw changed.
int overruled_as_the_plain_solver_permits(const ShieldCircuit& circuit, const plain::Arena& arena,
                                          const plain::Solver& solver) {
  using Both = std::pair<plain::Memory, test::ModuleEvaluator::State>;
  const plain::Letters& letters = arena.letters;
  test::ModuleEvaluator shield(circuit);
  std::vector<Both> pending{{solver.initial(), shield.state()}};
  std::set<Both> seen{pending[0]};
  int overruled = 0;
  while (!pending.empty()) {
    const Both at = pending.back();
    pending.pop_back();
    for (int both = 0; both < letters.inputs() * letters.outputs(); ++both) {
      const int input = both / letters.outputs();
      const int output = both % letters.outputs();
      const plain::Choice choice = solver.choice(at.first, input, output);
      if (choice.assumption_broken) continue;
      shield.set_state(at.second);
      const test::Answer& answer = shield.step(letters.letter(input, output));
      const int sent = letters.output_of(answer.corrected);
      if (std::ranges::count(choice.outputs, sent) == 0 || answer.allowed != choice.allowed)
        FAIL("input " << input << ", output " << output << ", sent " << sent);
      if (answer.allowed && sent != output) ++overruled;
      Both next{solver.after(at.first, input, output, sent), shield.state()};
      if (seen.insert(next).second) pending.push_back(std::move(next));
    }
  }
  return overruled;
}

/// Runs the loop twice, so that what the conditions recall is that of the loop.
void require_fair_neglect(const Specification& specification, const plain::Arena& arena,
                          const Refutation& refutation) {
  const std::size_t start = refutation.loop_start.value();
  std::vector<Cycle> cycles = refutation.cycles;
  cycles.insert(cycles.end(), refutation.cycles.begin() + static_cast<std::ptrdiff_t>(start),
                refutation.cycles.end());
  const std::size_t goals = specification.goals.size();
  std::vector<bool> is_met(goals + specification.promises.size());
  plain::GoalMemory memory = arena.goals.initial();
  int state = 0;
  for (std::size_t step = 0; step < cycles.size(); ++step) {
    Letter letter;
    for (const Bits& value : cycles[step].corrected)
      letter.push_back(static_cast<Code>(value.word()));
    const int input = arena.letters.input_of(letter);
    const int sent = arena.letters.output_of(letter);
    state = arena.minimal.next(state, input, sent);
    REQUIRE(state >= 0);
    for (std::size_t n = 0; n < is_met.size() && step >= start; ++n)
      is_met[n] = is_met[n] || arena.goals.meets(memory.recalled, input, sent, static_cast<int>(n));
    memory = arena.goals.after(memory, input, sent);
  }
  for (std::size_t n = 0; n < is_met.size(); ++n) {
    if (n >= goals) REQUIRE(is_met[n]);
    if (n < goals && specification.goals[n].name == refutation.rules.at(0)) REQUIRE(!is_met[n]);
  }
}

}  // namespace

TEST_CASE("the explicit engine serves goals as the plain solver does") {
  int built = 0;
  int unrealizable = 0;
  for_random_goals(120, [&](const RuleAutomata& automata, const plain::Arena& arena,
                            const plain::Solver& solver) {
    const test::CrossCheck result =
        test::cross_check(automata, arena, Kind::permissive, {}, built % 2 == 1);
    if (!result.mismatch.empty()) FAIL(result.mismatch);
    ++(solver.status() == Status::ok ? built : unrealizable);
  });
  CHECK(built > 30);
  CHECK(unrealizable > 10);
}

TEST_CASE("the symbolic engine serves goals as the plain solver does") {
  int serving = 0;
  for_random_goals(120, [&](const RuleAutomata& automata, const plain::Arena& arena,
                            const plain::Solver& solver) {
    const Synthesis synthesis = whole_with_goals(automata.source, Engine::symbolic);
    REQUIRE(synthesis.status == solver.status());
    if (synthesis.shield &&
        overruled_as_the_plain_solver_permits(synthesis.shield->circuit, arena, solver) > 0)
      ++serving;
  });
  CHECK(serving > 20);
}

TEST_CASE("the checker proves shields with goals, and refutes others with a fair loop") {
  const ProofMethod method = GENERATE(ProofMethod::search, ProofMethod::induction);
  int loops = 0;
  for_random_goals(80, [&](const RuleAutomata& automata, const plain::Arena& arena,
                           const plain::Solver& solver) {
    const auto verdict_on = [&](const Shield& shield, bool may_split) {
      ProofOptions options{.proof = method, .may_split = may_split, .is_permissive = true};
      options.fallback.emplace(shield.fallback.begin(), shield.fallback.end());
      return prove(automata.source, candidate_of(shield.circuit, Context()), options, Context());
    };
    const Synthesis split = synthesize(automata.source, {.kind = Kind::permissive}, Context());
    REQUIRE(split.status == solver.status());
    if (split.shield) REQUIRE(verdict_on(*split.shield, true).status == Status::ok);

    Specification aimless = automata.source;
    aimless.goals.clear();
    const Synthesis other = whole_with_goals(aimless, Engine::explicit_states);
    if (!other.shield) return;
    const Verdict verdict = verdict_on(*other.shield, false);
    REQUIRE((verdict.status == Status::unrealizable) == !split.shield);
    if (!verdict.refutation || verdict.refutation->property != Property::goal) return;
    require_fair_neglect(automata.source, arena, *verdict.refutation);
    ++loops;
  });
  CHECK(loops > 10);
}

TEST_CASE("the checker proves shields with goals that resume") {
  int proved = 0;
  for_random_goals(120, [&](const RuleAutomata& automata, const plain::Arena&,
                            const plain::Solver& solver) {
    Specification specification = automata.source;
    specification.resume = true;
    if (specification.assumptions.empty() || solver.status() != Status::ok) return;
    const Shield shield =
        synthesize(specification, {.kind = Kind::permissive}, Context()).shield.value();
    ProofOptions options{.is_permissive = true};
    options.fallback.emplace(shield.fallback.begin(), shield.fallback.end());
    REQUIRE(
        prove(specification, candidate_of(shield.circuit, Context()), options, Context()).status ==
        Status::ok);
    ++proved;
  });
  CHECK(proved > 5);
}

TEST_CASE("a conflict of goals is minimal, and has a play that loops") {
  const auto is_realizable = [](const Specification& part) {
    return plain::Arena(compile_rules(part, Context()), SIZE_MAX).minimal.size() > 0;
  };
  int conflicts = 0;
  for_random_goals(
      120, [&](const RuleAutomata& automata, const plain::Arena&, const plain::Solver& solver) {
        Specification rules_alone = automata.source;
        rules_alone.goals.clear();
        if (solver.status() == Status::ok || !is_realizable(rules_alone)) return;
        const Specification conflict = minimal_goal_conflict(automata.source, is_realizable);
        REQUIRE(!is_realizable(conflict));
        for (const std::string& name : goal_conflict_names(conflict)) {
          Specification fewer = conflict;
          std::erase_if(fewer.rules, [&](const Rule& rule) { return rule.name == name; });
          std::erase_if(fewer.goals, [&](const Goal& goal) { return goal.name == name; });
          REQUIRE(is_realizable(fewer));
        }
        CHECK_CONTAINS(looping_play_text(conflict, Context()), "is not met again");
        ++conflicts;
      });
  CHECK(conflicts > 5);
}

}  // namespace shieldsynth

// Shields of parts, from either engine, against the plain solver on the whole.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "plain/solver.hpp"
#include "shieldsynth/synth/whole.hpp"
#include "support/catch.hpp"
#include "support/gates.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

Synthesis synthesis_or_error(const Specification& specification, const SynthesisOptions& options) {
  try {
    return synthesize(specification, options, Context());
  } catch (const Error& error) {
    if (error.status() != Status::error) throw;
    return {Status::error};
  }
}

Letter narrow(const Values& values) {
  Letter letter;
  for (const Bits& value : values) letter.push_back(static_cast<Code>(value.word()));
  return letter;
}

/// Tries every letter in every state that the shield and the plain solver reach together. Returns
/// the first difference, or nothing.
std::string first_difference(const Shield& shield, const plain::Arena& arena,
                             const plain::Solver& solver) {
  CircuitRunner runner(shield.circuit);
  using Both = std::pair<plain::Memory, ir::Interpreter::State>;
  std::vector<Both> pending{{solver.initial(), runner.interpreter().state()}};
  for (std::set<Both> seen{pending[0]}; !pending.empty();) {
    const Both before = std::move(pending.back());
    pending.pop_back();
    for (int i = 0; i < arena.letters.inputs(); ++i) {
      for (int o = 0; o < arena.letters.outputs(); ++o) {
        const Letter letter = arena.letters.letter(i, o);
        runner.interpreter().set_state(before.second);
        const int sent =
            arena.letters.output_of(narrow(runner.step(Values(letter.begin(), letter.end()))));
        const plain::Choice choice = solver.choice(before.first, i, o);
        if (std::ranges::count(choice.outputs, sent) == 0 || runner.allowed() != choice.allowed ||
            shows_status(runner, shield.circuit, kDeviating) != (sent != o) ||
            shows_status(runner, shield.circuit, kRecovering) != choice.recovering ||
            shows_status(runner, shield.circuit, kAssumptionBroken) != choice.assumption_broken) {
          return fmt::format("in state {}, input {} and output {} give {}", before.first.state, i,
                             o, sent);
        }
        Both after{solver.after(before.first, i, o, sent), runner.interpreter().state()};
        if (seen.insert(after).second) pending.push_back(std::move(after));
      }
    }
  }
  return "";
}

/// Two or three outputs with rules of their own, on shared inputs.
SpecTexts random_parts_spec(std::uint64_t seed) {
  Dice dice(seed);
  std::string text = "input a, b\noutput x, y, z\n";
  const auto fill = [&](const std::string& pattern, const std::string& output) {
    const auto input = dice.one_of<std::string>({"a", "b", "!a"});
    return fmt::format(fmt::runtime(pattern), input, output, dice.between(1, 3));
  };
  for (int n = dice.below(3); n > 0; --n) {
    const auto pattern =
        dice.one_of<std::string>({"always {0} -> next !({0})", "never a && b",
                                  "never throughout[{2}] {0}", "always {1} -> next {0}"});
    text += fmt::format("assume p{}: {}\n", n, fill(pattern, "x"));
  }
  int count = 0;
  for (const char* output : {"x", "y", "z", "x", "y"}) {
    if (dice.percent(25)) continue;
    const auto pattern = dice.one_of<std::string>(
        {"always {0} -> within[{2}] {1}", "always {1} -> {0}", "always {1} -> next !{1}",
         "always {0} -> {1}", "always rose({1}) -> throughout[{2}] {1}",
         "always {0} -> next[{2}] {1}"});
    text += fmt::format("rule r{}: {}\n", count++, fill(pattern, output));
  }
  return {text};
}

struct Seen {
  int split = 0;
  int falls_back = 0;
  int unrealizable = 0;
};

Seen check_permissive(SpecTexts (*generate)(std::uint64_t), std::uint64_t seeds) {
  constexpr std::size_t kMostEntries = 6000;
  Seen seen;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const SpecTexts texts = generate(seed);
    INFO("seed " << seed << "\n" << texts[0]);
    const Specification specification = read_specification(texts);
    const RuleAutomata automata = compile_rules(specification, Context());
    try {
      const plain::Arena arena(automata, kMostEntries);
      const plain::Solver solver(arena, Kind::permissive, {.max_entries = kMostEntries});
      seen.unrealizable += solver.status() == Status::unrealizable;
      for (const Engine engine : {Engine::explicit_states, Engine::symbolic}) {
        INFO(engine_name(engine));
        const Synthesis ours =
            synthesis_or_error(specification, {.kind = Kind::permissive, .engine = engine});
        // Of two faults in two parts, either may be met first.
        if (solver.status() == Status::error && ours.status == Status::unrealizable) continue;
        REQUIRE(status_name(ours.status) == status_name(solver.status()));
        if (!ours.shield) continue;
        const Shield& shield = ours.shield.value();
        REQUIRE(shield.fallback == arena.fallback_names);
        REQUIRE(whole_states(shield, Context()) == arena.minimal.rows.size());
        REQUIRE(first_difference(shield, arena, solver).empty());
        seen.split += shield.parts.size() > 1;
        seen.falls_back += shield.fallback.size() < specification.rules.size() &&
                           !specification.assumptions.empty();
      }
    } catch (const plain::TooLarge&) {
      continue;
    }
  }
  return seen;
}

Shield shield_from(const std::string& text, const SynthesisOptions& options) {
  return synthesize(read_specification({text}), options, Context()).shield.value();
}

std::string bridges(int count, int dead) {
  return fmt::format(
      "output h[{0}], l[{0}]\nfor i in 0..{0} - 1 {{\nrule a: always h[i] -> throughout[{1}] "
      "!l[i]\n"
      "rule b: always l[i] -> throughout[{1}] !h[i]\n}}\n",
      count, dead);
}

}  // namespace

TEST_CASE("both engines give permissive shields that the plain solver permits", "[cross]") {
  const Seen seen = check_permissive(random_language_spec, 1000);
  CHECK(seen.falls_back >= 50);
  CHECK(seen.unrealizable >= 50);
  check_permissive(random_dfa_spec, 300);
}

TEST_CASE("so do both with preferences, safe values and priorities", "[cross][steering]") {
  CHECK(check_permissive(random_steered_spec, 300).falls_back > 0);
}

TEST_CASE("the shields of parts, side by side, are the permissive shield of the whole", "[cross]") {
  const Seen seen = check_permissive(random_parts_spec, 400);
  CHECK(seen.split >= 200);
  CHECK(seen.falls_back >= 20);
}

TEST_CASE("a split shield changes no part before that part's own wrong output", "[cross]") {
  int untouched_beside_a_correction = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const SpecTexts texts = random_parts_spec(seed);
    INFO(texts[0]);
    const Specification specification = read_specification(texts);
    const Synthesis split = synthesis_or_error(specification, {.split = true});
    if (!split.shield) continue;
    const Shield& shield = split.shield.value();
    const Shield judge = shield_from(texts[0], {.kind = Kind::permissive});
    Dice dice(seed);
    for (int run = 0; run < 20; ++run) {
      CircuitRunner ours(shield.circuit);
      CircuitRunner permissive(judge.circuit);
      std::set<std::string> has_erred;
      for (int step = 0; step < 8; ++step) {
        Values letter;
        for (std::size_t i = 0; i < specification.signals.size(); ++i)
          letter.emplace_back(dice.below(2));
        const Values sent = ours.step(letter);
        const ir::Interpreter::State before = permissive.interpreter().state();
        const Values right = permissive.step(letter);
        permissive.interpreter().set_state(before);
        REQUIRE(permissive.step(sent) == sent);
        for (const ShieldPart& part : shield.parts) {
          const auto differs = [&](const Values& answer) {
            return std::ranges::any_of(part.specification.signals, [&](const Signal& signal) {
              const auto i = std::ranges::find(specification.signals, signal.name, &Signal::name) -
                             specification.signals.begin();
              return answer[i] != letter[i];
            });
          };
          const std::string& name = part.specification.signals.back().name;
          if (differs(right)) has_erred.insert(name);
          if (has_erred.contains(name)) continue;
          REQUIRE(!differs(sent));
          untouched_beside_a_correction += sent != letter;
        }
      }
    }
  }
  CHECK(untouched_beside_a_correction > 1000);
}

TEST_CASE("a shield with a monitor is split when asked, or past 50,000 states") {
  CHECK(shield_from(bridges(2, 5), {}).parts.size() == 1);
  CHECK(shield_from(bridges(2, 5), {.split = true}).parts.size() == 2);
  CHECK(shield_from("split\n" + bridges(2, 5), {}).parts.size() == 2);
  CHECK(shield_from("split\n" + bridges(2, 5), {.split = false}).parts.size() == 1);
  const Shield three = shield_from(bridges(3, 20), {});
  REQUIRE(three.parts.size() == 3);
  CHECK(whole_states(three, Context()) == 41 * 41 * 41);
  CHECK(three.parts[0].tables == three.parts[2].tables);
  CHECK(shield_from(bridges(1, 5) + "output unread : bits[64]\n", {}).parts.size() == 2);
  CHECK(shield_from("output unread : bits[64]\n", {}).k == 1);
}

TEST_CASE("alike parts keep their own names, and cost their sum") {
  const auto gates = [](const Shield& shield) {
    return lower(shield.circuit, Context()).and_count();
  };
  const SynthesisOptions options{.kind = Kind::permissive, .status_flags = false};
  const Shield many = shield_from(bridges(64, 200), options);
  CHECK(gates(many) == 64 * gates(shield_from(bridges(1, 200), options)));
  CHECK_CONTAINS(
      many.circuit.module.registers.back().about + many.circuit.module.registers.back().name,
      "_63");
  CHECK(!whole_states(many, Context()));
}

TEST_CASE("a latch rises after a misstep, and a rule's flag in the step of its breach") {
  const Shield shield = shield_from(
      "input clear\noutput x\noutput n : 0..2\nlatch tripped until clear\n"
      "rule brief: always x -> next !x\nrule quiet: always tripped -> n == 0\n",
      {.kind = Kind::permissive, .status_flags = false, .rule_flags = true});
  CircuitRunner runner(shield.circuit);
  const auto high_flags = [&](const Values& letter) {
    runner.step(letter);
    std::string names;
    for (const Flag& flag : shield.circuit.flags) {
      if (runner.interpreter().holds(flag.value)) names += flag.name + " ";
    }
    return names;
  };
  CHECK_EMPTY(high_flags({0, 1, 1}));
  CHECK(high_flags({0, 1, 1}) == "breaks_brief ");
  CHECK(high_flags({0, 0, 0}) == "tripped ");
  CHECK(high_flags({1, 0, 3}) == "tripped breaks_n_valid breaks_quiet ");
  CHECK_EMPTY(high_flags({0, 0, 2}));
}

TEST_CASE("what cannot have a monitor is told the line to add") {
  for (const char* text : {"output x : bits[64]\nrule r: always stable(x)\n",
                           "input a\noutput b\nrule r: always a -> within[5000000] b\n"}) {
    try {
      shield_from(text, {});
      FAIL("built a monitor for " << text);
    } catch (const Error& error) {
      CHECK(error.status() == Status::limit);
      CHECK_CONTAINS(error.diagnostics().back().message, "add the line 'kind permissive'");
    }
  }
}

TEST_CASE("an assumption that leaves its input's range is told so, by either engine") {
  for (const Engine engine : {Engine::explicit_states, Engine::symbolic}) {
    CHECK_THROWS_WITH(shield_from("input x : 0..3\noutput up\nassume step: always up -> next x == "
                                  "prev(x) + 1\nrule low: never x == 3\n",
                                  {.kind = Kind::permissive, .engine = engine}),
                      "the assumption 'step' can leave the environment no legal input, as 'prev(x) "
                      "+ 1' leaves the range 0..3 of 'x'; "
                      "bound it with min or max, or assume it only where it fits");
  }
}

}  // namespace shieldsynth::test

#include "agreement.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

std::vector<Letter> every_letter(const std::vector<Signal>& signals) {
  std::vector<Letter> letters(1);
  for (const Signal& signal : signals) {
    std::vector<Letter> longer;
    for (const Letter& letter : letters) {
      for (Code code = 0; code < Code{1} << signal.type.width(); ++code) {
        longer.push_back(letter);
        longer.back().push_back(code);
      }
    }
    letters = std::move(longer);
  }
  return letters;
}

struct Claims {
  ir::Id illegal;
  ir::Id wrong;
  ir::Id invariant;
};

/// The first point on which the words and the automaton differ, or nothing.
std::string difference(const ir::Module& module, const Claims& claims, const Alphabet& alphabet,
                       const Automaton& automaton) {
  const std::vector<Letter> letters = every_letter(alphabet.signals());
  ir::Interpreter machine(module);
  using Pair = std::pair<ir::Interpreter::State, StateId>;
  std::vector<Pair> pending{{machine.state(), kInitialState}};
  std::set<Pair> seen{pending[0]};
  Values values(module.inputs.size());
  while (!pending.empty()) {
    const Pair here = std::move(pending.back());
    pending.pop_back();
    for (const Letter& letter : letters) {
      std::ranges::copy(letter, values.begin());
      machine.set_state(here.first);
      machine.evaluate(values);
      const Node expected = alphabet.evaluate(automaton.shape(here.second), letter);
      const char* fault = nullptr;
      if (!machine.holds(claims.invariant)) fault = "the invariant";
      if (expected != kIllegal && machine.holds(claims.wrong) != (expected == kWrong)) {
        fault = "what is wrong";
      }
      if (machine.holds(claims.illegal) != (expected == kIllegal)) fault = "what is illegal";
      if (fault != nullptr) {
        return fmt::format("{}, in state {} on {}", fault, std::uint32_t{here.second}, letter);
      }
      if (!is_edge(expected)) continue;
      machine.advance();
      Pair next{machine.state(), automaton.targets(here.second)[edge_of(expected)]};
      if (seen.insert(next).second) pending.push_back(std::move(next));
    }
  }
  return "";
}

std::string difference(const GameSolution& solution, const Observers& observers, bool of_fallback,
                       const Alphabet& alphabet, const Automaton& automaton) {
  ir::Builder builder(solution.module);
  const WinningRegion& region = of_fallback ? solution.fallback : solution.region;
  ir::Copier later(builder.module(), builder);
  for (const ir::Register& held : solution.module.registers) later.bind(held.present, held.next);
  Claims claims{
      of_fallback ? builder.truth(false) : solution.illegal,
      builder.invert(later(builder.all(region.tests))),
      builder.both(builder.all(region.invariant), builder.all(solution.fallback.invariant))};
  for (std::size_t rule = 0; rule < observers.rules.size(); ++rule) {
    if (of_fallback && std::ranges::count(solution.fallback_rules, rule) == 0) continue;
    claims.wrong = builder.either(claims.wrong, observers.rules[rule].breach);
  }
  const std::vector<ir::Id*> results{&claims.illegal, &claims.wrong, &claims.invariant};
  const ir::Module module = ir::swept(builder.module(), results);
  return difference(module, claims, alphabet, automaton);
}

void require_conflict(const RuleAutomata& automata, const Observers& observers) {
  RuleGames games(automata.source, observers, Context());
  REQUIRE_FALSE(games.can_keep(games.all_rules()));
  const RuleIndices conflict = games.minimal_conflict();
  const auto can_keep_without = [&](std::size_t dropped) {
    std::vector<const CompiledRule*> rules;
    for (std::size_t index = 0; index < automata.rules.size(); ++index) {
      const CompiledRule& rule = automata.rules[index];
      const bool is_granted =
          std::ranges::any_of(automata.source.signals, [&](const Signal& signal) {
            return rule.kind == RuleKind::valid_codes && names_in(rule).contains(signal.name);
          });
      if (is_granted || (index != dropped && std::ranges::count(conflict, index) > 0)) {
        rules.push_back(&rule);
      }
    }
    return !compose(*automata.alphabet, environment_of(automata), rules).empty();
  };
  REQUIRE_FALSE(can_keep_without(SIZE_MAX));
  REQUIRE(std::ranges::all_of(conflict, can_keep_without));

  const SymbolicPlay play = games.winning_play(conflict, 10'000);
  REQUIRE_FALSE(play.is_cut_short);
  ir::Interpreter machine(games.module());
  const auto breaks = [&](const RuleIndices& rules) {
    return std::ranges::any_of(
        rules, [&](std::size_t rule) { return machine.holds(observers.rules[rule].breach); });
  };
  for (const SymbolicPlay::Move& move : play.moves) {
    Values values = move.values;
    values.resize(games.module().inputs.size());
    for (std::uint64_t step = 0; step < move.steps; ++step) {
      machine.evaluate(values);
      REQUIRE_FALSE(machine.holds(games.illegal()));
      REQUIRE((&move == &play.moves.back() ? breaks(play.impasse) : !breaks(conflict)));
      machine.advance();
    }
  }
}

}  // namespace

void require_agreement(const std::vector<std::string>& texts, Tally& tally) {
  INFO(fmt::format("{}", fmt::join(texts, "\n")));
  const RuleAutomata automata = parse(texts);
  const Alphabet& alphabet = *automata.alphabet;
  const Observers observers = observe(automata.source, Context());
  Automaton environment;
  try {
    environment = environment_of(automata);
  } catch (const Error& error) {
    REQUIRE_THROWS_WITH(solve_symbolically(automata.source, observers, Context()), error.what());
    ++tally.refused;
    return;
  }
  const Automaton minimal = compose(alphabet, environment, all_rules(automata));
  const auto found = solve_symbolically(automata.source, observers, Context());
  REQUIRE(found.has_value() == !minimal.empty());
  if (!found) {
    require_conflict(automata, observers);
    ++tally.unrealizable;
    return;
  }
  const GameSolution& solution = *found;
  ++tally.solved;
  if (!solution.region.tests.empty()) ++tally.with_tests;
  const std::string in_rules = difference(solution, observers, false, alphabet, minimal);
  CAPTURE(in_rules);
  REQUIRE(in_rules.empty());
  if (automata.assumptions.empty()) return;

  const Fallback fallback = fallback_of(automata, minimal);
  RuleIndices expected;
  for (const CompiledRule* rule : fallback.rules) expected.push_back(rule - automata.rules.data());
  REQUIRE(solution.fallback_rules == expected);
  const std::string in_fallback =
      difference(solution, observers, true, alphabet, fallback.automaton);
  CAPTURE(in_fallback);
  REQUIRE(in_fallback.empty());
  if (expected.size() < automata.rules.size()) ++tally.with_fewer_fallback_rules;
}

}  // namespace shieldsynth::test

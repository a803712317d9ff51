// Shields that resume against the plain solver and the checker, on seeded random specifications.
// SHIELDSYNTH_RESTART_CASES multiplies their number.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "plain/restarts.hpp"
#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/explain/simulator.hpp"
#include "support/catch.hpp"
#include "support/gates.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// A vehicle with a measured position on a small map, which may fall apart or have one-way legs.
SpecTexts random_flight(std::uint64_t seed) {
  Dice dice(seed);
  const int count = dice.between(3, 6);
  std::string text = fmt::format("map m {{\n  waypoints 0..{}\n", count - 1);
  for (int n = 1; n < count; ++n) {
    const int other = dice.percent(75) ? n - 1 : dice.below(n);
    const char* leg = dice.percent(85) ? "--" : "->";
    if (n == 1 || dice.percent(92))
      text += fmt::format("  {} {} {} length {}\n", other, leg, n, dice.between(1, 3));
  }
  text += fmt::format("  zone far = {}..{}\n", count - dice.between(1, 2), count - 1);
  if (dice.percent(25)) text += "  keep out far\n";
  text += fmt::format("}}\ninput here : m\ninput low\noutput loc : m at here{}\n",
                      dice.percent(40) ? " from 0" : "");
  for (int n = dice.between(1, 2); n > 0; --n) {
    const auto rule = dice.one_of<std::string>(
        {"never loc in far", "always low -> within[{}] loc == 0", "never throughout[{}] loc != 0",
         "never loc crosses far", "always low -> leg(loc) <= {}", "always rose(low) -> stable(loc)",
         "always !stable(loc) -> next stable(loc)", "always prev(leg(loc)) + leg(loc) <= {} + 1",
         "always low -> distance(loc, 0) <= prev(distance(loc, 0))", "within[{}] loc == 1"});
    text += fmt::format("rule r{}: {}\n", n, fmt::format(fmt::runtime(rule), dice.between(1, 3)));
  }
  if (dice.percent(25)) text += "assume calm: always low -> next !low\n";
  if (dice.percent(15)) text += "prefer idle: stable(loc)\n";
  return {text};
}

struct RestartsSeen {
  int shields = 0;
  int with_parts = 0;
  int restarted = 0;
  int failed = 0;
  int hastened = 0;  ///< Shields that overrule an output which keeps the fallback rules.
};

/// Visits every state of the solver and the circuit side by side. Where there are several parts,
/// each makes for its own restart, so that any output will do which keeps the fallback rules.
void require_permitted(const plain::RestartSolver& solver, const Shield& shield,
                       RestartsSeen& seen) {
  const plain::Letters& letters = solver.letters();
  ModuleEvaluator circuit(shield.circuit);
  using Snapshot = std::pair<plain::RestartMemory, ModuleEvaluator::State>;
  std::vector<std::pair<Snapshot, std::string>> visits{{{solver.initial(), circuit.state()}, ""}};
  std::set<Snapshot> known{visits[0].first};
  std::map<std::string, bool> shown;
  for (std::size_t at = 0; at < visits.size(); ++at) {
    const auto [before, trace] = visits[at];
    for (int code = 0; code < letters.inputs() * letters.outputs(); ++code) {
      const auto [i, o] = std::pair(code / letters.outputs(), code % letters.outputs());
      const plain::RestartChoice choice = solver.choice(before.first, i, o);
      circuit.set_state(before.second);
      const Answer& answer = circuit.step(letters.letter(i, o));
      const int sent = letters.output_of(answer.corrected);
      const bool is_loose = choice.fails && shield.parts.size() > 1;
      const bool agrees = std::ranges::count(is_loose ? choice.safe : choice.outputs, sent) > 0 &&
                          answer.assumption_broken == choice.assumption_broken &&
                          answer.deviating == (sent != o) &&
                          (is_loose || (answer.allowed == choice.allowed &&
                                        answer.recovering == choice.recovering &&
                                        answer.misstep == choice.misstep.value_or(answer.misstep)));
      const auto step = [&, i = i, o = o] { return fmt::format(" {}/{}->{}", i, o, sent); };
      if (!agrees) FAIL("input/output->sent:" << visits[at].second << step());
      shown["restarted"] |= choice.restarts && !choice.fails;
      shown["failed"] |= choice.fails;
      shown["hastened"] |= sent != o && std::ranges::count(choice.safe, o) > 0;
      Snapshot next{solver.after(before.first, i, o, sent), circuit.state()};
      // A monitor that is not in use wanders, until the restart that clears it.
      if (known.size() < 2000 && known.insert(next).second)
        visits.emplace_back(std::move(next), trace + step());
    }
  }
  ++seen.shields;
  seen.with_parts += shield.parts.size() > 1;
  seen.restarted += shown["restarted"];
  seen.failed += shown["failed"];
  seen.hastened += shown["hastened"];
}

void require_reasons(const Shield& shield, const plain::Letters& letters, std::uint64_t seed) {
  Dice dice(seed);
  Simulator simulator(shield, Context());
  for (int n = 0; n < 60; ++n) {
    const int input = dice.below(letters.inputs());
    const Letter letter = letters.letter(input, dice.below(letters.outputs()));
    const SimulatedStep& step = simulator.step(Values(letter.begin(), letter.end()));
    REQUIRE(step.reason.empty() != step.deviating);
  }
}

void require_proof(const Shield& shield) {
  const Verdict verdict = prove(shield.specification, candidate_of(shield.circuit, Context()),
                                {.is_permissive = shield.kind == Kind::permissive}, Context());
  REQUIRE(verdict.status == Status::ok);
  REQUIRE(verdict.fallback == shield.fallback);
}

/// None for a preference that looks back, which the explicit engine refuses.
std::optional<Synthesis> unless_refused(const Specification& specification,
                                        const SynthesisOptions& options) {
  try {
    return synthesize(specification, options, Context());
  } catch (const Error& error) {
    if (std::string(error.what()).find("looks back") == std::string::npos) throw;
    return std::nullopt;
  }
}

void cross_check_restarts(const Specification& specification, std::uint64_t seed,
                          RestartsSeen& seen) {
  const plain::Options limits{.max_entries = 20'000};
  const std::vector<SynthesisOptions> ways{
      {.kind = Kind::permissive, .split = false},
      {.kind = Kind::permissive, .split = true},
      {.kind = Kind::permissive, .split = false, .engine = Engine::explicit_states},
      {.kind = Kind::admissible, .split = false},
      {.kind = Kind::k_stabilizing, .split = false}};
  for (std::size_t way = 0; way < ways.size(); ++way) {
    CAPTURE(way);
    const plain::RestartSolver solver(specification, ways[way].kind, limits);
    const std::optional<Synthesis> made = unless_refused(specification, ways[way]);
    if (!made) continue;
    REQUIRE(status_name(made->status) == status_name(solver.status()));
    if (!made->shield || (way == 1 && made->shield->parts.size() == 1)) continue;
    const Shield& shield = *made->shield;
    REQUIRE(shield.fallback == solver.fallback_names());
    REQUIRE(shield.l == solver.l());
    require_permitted(solver, shield, seen);
    require_reasons(shield, solver.letters(), seed);
    if (way == 1 || way == seed % ways.size()) require_proof(shield);
  }
}

RestartsSeen cross_check_restarts(SpecTexts (*generate)(std::uint64_t), int count) {
  if (const char* factor = std::getenv("SHIELDSYNTH_RESTART_CASES")) count *= std::stoi(factor);
  RestartsSeen seen;
  for (std::uint64_t seed = 0; count > 0; ++seed) {
    SpecTexts texts = generate(seed);
    texts[0] += "resume\n";
    INFO("seed " << seed << "\n" << texts[0]);
    const RuleAutomata automata = parse(texts);
    if (automata.assumptions.empty()) continue;
    try {
      const plain::Arena unbroken(automata, 20'000);
      if (!unbroken.assumptions_are_sound) continue;
      if (unbroken.minimal.size() == 0) {
        REQUIRE(synthesize(automata.source, {}, Context()).status == Status::unrealizable);
        continue;
      }
      cross_check_restarts(automata.source, seed, seen);
      --count;
    } catch (const plain::TooLarge&) {
      continue;
    }
  }
  return seen;
}

}  // namespace

TEST_CASE("restarts on random maps are ones that the plain solver permits", "[cross][resume]") {
  const RestartsSeen seen = cross_check_restarts(random_flight, 20);
  CHECK(seen.restarted >= 20);
  CHECK(seen.failed >= 10);
  CHECK(seen.hastened >= 5);
}

TEST_CASE("restarts of random rules are too", "[cross][resume]") {
  const RestartsSeen seen = cross_check_restarts(random_language_spec, 40);
  CHECK(seen.restarted >= 20);
  CHECK(seen.failed >= 10);
  CHECK(seen.with_parts > 0);
  CHECK(cross_check_restarts(random_steered_spec, 10).shields >= 10);
}

}  // namespace shieldsynth::test

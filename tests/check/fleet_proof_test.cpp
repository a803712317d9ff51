// The proof of a fleet pair by pair, against the search of its joint game.
#include <map>

#include "shieldsynth/check/prove.hpp"
#include "support/catch.hpp"
#include "support/random_fleet.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

Candidate fleet_candidate(const std::string& text) {
  const SynthesisOptions options{.kind = Kind::permissive, .rule_flags = true};
  return candidate_of(
      synthesize(test::read_specification({text}), options, Context()).shield.value().circuit,
      Context());
}

Verdict fleet_verdict(const std::string& text, const Candidate& candidate, ProofMethod method) {
  return prove(test::read_specification({text}), candidate,
               {.proof = method, .is_permissive = true}, Context());
}

}  // namespace

TEST_CASE("pair by pair, the checker judges fleets and their mutants as a search does", "[fleet]") {
  std::map<Status, int> verdicts;
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    const std::string text = test::random_fleet_spec(seed)[0];
    INFO(text);
    const Synthesis built =
        synthesize(test::read_specification({text}), {.kind = Kind::permissive}, Context());
    if (!built.shield) continue;
    const Candidate right = candidate_of(built.shield->circuit, Context());
    CHECK(fleet_verdict(text, right, ProofMethod::induction).status == Status::ok);
    test::Dice dice(seed);
    for (int mutants = 0; mutants < 3; ++mutants) {
      Candidate mutant = right;
      Gate& gate = mutant.netlist.gates[dice.below(mutant.netlist.gates.size())];
      gate.high = inverted(gate.high);
      const Status status = fleet_verdict(text, mutant, ProofMethod::search).status;
      CHECK(fleet_verdict(text, mutant, ProofMethod::induction).status == status);
      ++verdicts[status];
    }
  }
  CHECK(verdicts[Status::ok] > 0);
  CHECK(verdicts[Status::refuted] > 5);
}

TEST_CASE("the checker proves and refutes fleets that have no joint game", "[fleet]") {
  const std::string fleet = test::grid_fleet_spec(4, 6);
  const auto judged = [&](const std::string& rules, const std::string& built_from) {
    Candidate candidate = fleet_candidate(built_from);
    if (rules != built_from) candidate.netlist.flags.clear();
    return fleet_verdict(rules, candidate, ProofMethod::automatic);
  };
  CHECK(judged(fleet, fleet).status == Status::ok);
  const std::string more = fleet +
                           "latch tripped\nassume calm: never on && prev(on)\n"
                           "rule dwell: always rose(v[1] == 12) -> throughout[3] v[1] == 12\n";
  CHECK(judged(more, more).status == Status::ok);

  std::string careless = fleet;
  careless.replace(careless.find("separate v"), 10, "separate v[0], v[1], v[2], v[3], v[4]");
  const Refutation crash = judged(fleet, careless).refutation.value();
  CHECK(crash.property == Property::correctness);
  CHECK(crash.rules == std::vector<std::string>{"v_separate"});
  CHECK(judged(careless, fleet).refutation.value().property == Property::transparency);
}

}  // namespace shieldsynth

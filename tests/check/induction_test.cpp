// Proofs by induction and piece by piece: against the search of the whole, and at sizes past it.
#include <fmt/format.h>

#include <cstdlib>
#include <map>
#include <string>

#include "shieldsynth/check/prove.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

std::optional<Shield> built_if_any(const std::vector<std::string>& texts,
                                   const SynthesisOptions& options) {
  try {
    return synthesize(test::read_specification(texts), options, Context()).shield;
  } catch (const Error& error) {
    if (error.status() != Status::error) throw;
    return std::nullopt;
  }
}

Candidate permissive_gates(const std::string& text) {
  return candidate_of(built_if_any({text}, {.kind = Kind::permissive}).value().circuit, Context());
}

Status status_of_proof(const std::string& text, const Candidate& candidate,
                       const ProofOptions& options = {.proof = ProofMethod::induction}) {
  try {
    return prove(test::read_specification({text}), candidate, options, Context()).status;
  } catch (const Error& error) {
    return error.status();
  }
}

/// 0 for a proof.
std::size_t steps_to_fail(const Verdict& verdict) {
  REQUIRE(verdict.status == (verdict.refutation ? Status::refuted : Status::ok));
  return verdict.refutation ? verdict.refutation->cycles.size() : 0;
}

Candidate with_a_gate_changed(Candidate candidate, test::Dice& dice) {
  Netlist& netlist = candidate.netlist;
  const std::size_t index = dice.below(netlist.gates.size());
  Gate& gate = netlist.gates[index];
  Literal& operand = *dice.one_of<Literal*>({&gate.select, &gate.high, &gate.low});
  operand = dice.percent(50)
                ? inverted(operand)
                : static_cast<Literal>(dice.below(2 * (netlist.first_gate_net() + index)));
  return candidate;
}

/// Two or three parts of Booleans that share inputs, with assumptions and steering now and then.
std::string random_parts(test::Dice& dice) {
  std::string text = "input a, b, c\n";
  const bool has_latch = dice.percent(20);
  if (has_latch) text += "latch hurt until c\n";
  const auto input = [&] { return dice.one_of<std::string>({"a", "b", has_latch ? "hurt" : "c"}); };
  for (int n = dice.between(2, 3); n-- > 0;) {
    text += fmt::format("output x{0}, y{0}{1}\n", n, dice.percent(25) ? " safe false" : "");
    for (int rule = dice.between(1, 2); rule-- > 0;) {
      const std::string form = dice.one_of<std::string>(
          {"always {0} -> within[2] x{1}", "always {0} -> next !x{1}", "never x{1} && y{1}",
           "always rose(y{1}) -> throughout[2] y{1}", "always {0} -> x{1} || y{1}",
           "always y{1} -> next x{1}", "never {0} && x{1}"});
      text +=
          fmt::format("rule r{}_{}: {}\n", n, rule, fmt::format(fmt::runtime(form), input(), n));
    }
    if (dice.percent(20)) text += fmt::format("prefer p{0}: x{0} || !y{0}\n", n);
  }
  if (dice.percent(40)) text += "assume calm: always a -> next !a\n";
  if (dice.percent(20)) text += "assume apart: never b && c\n";
  return text;
}

struct Tally {
  std::map<Property, int> refuted;
  int proved = 0;
  int in_pieces = 0;

  /// The search of the whole is the plain twin.
  void compare(const Shield& shield, const Candidate& candidate) {
    const auto verdict_by = [&](ProofMethod method, bool may_split) {
      return prove(shield.specification, candidate,
                   {.proof = method,
                    .may_split = may_split,
                    .is_permissive = shield.kind == Kind::permissive},
                   Context());
    };
    const Verdict plain = verdict_by(ProofMethod::search, false);
    for (const auto& [method, may_split] : {std::pair{ProofMethod::induction, false},
                                            {ProofMethod::induction, true},
                                            {ProofMethod::search, true}}) {
      const Verdict verdict = verdict_by(method, may_split);
      // A piece's refutation may pass over an earlier lie of a flag that other pieces share.
      if (verdict.pieces > 1 && verdict.refutation) {
        REQUIRE(plain.refutation);
        REQUIRE(steps_to_fail(verdict) >= steps_to_fail(plain));
      } else {
        REQUIRE(steps_to_fail(verdict) == steps_to_fail(plain));
      }
      REQUIRE(verdict.fallback == plain.fallback);
      in_pieces += verdict.pieces > 1 ? 1 : 0;
    }
    ++(plain.refutation ? refuted[plain.refutation->property] : proved);
  }

  void compare_mutants(const Shield& shield, test::Dice& dice) {
    Candidate right = candidate_of(shield.circuit, Context());
    if (right.netlist.gates.empty() || right.netlist.gates.size() > 250) return;
    const int before = proved;
    compare(shield, right);
    REQUIRE(proved == before + 1);
    for (int n = 0; n < 4; ++n) {
      INFO("mutant " << n);
      if (n == 2) {
        std::erase_if(right.netlist.flags,
                      [](const FlagNet& flag) { return flag.role != Flag::Role::latch; });
      }
      compare(shield, with_a_gate_changed(right, dice));
    }
  }
};

}  // namespace

TEST_CASE("induction and the search agree on mutants of random shields", "[induction]") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    INFO("seed " << seed);
    test::Dice dice(seed);
    const SynthesisOptions options{.kind = seed % 3 == 0 ? Kind::admissible : Kind::permissive,
                                   .engine = seed % 3 == 1 ? Engine::symbolic : Engine::automatic,
                                   .rule_flags = seed % 4 == 0};
    if (const auto shield = built_if_any(test::random_language_spec(seed), options))
      tally.compare_mutants(*shield, dice);
  }
  CHECK(tally.proved >= 20);
  CHECK(tally.refuted[Property::correctness] >= 8);
  CHECK(tally.refuted[Property::transparency] >= 2);
  CHECK(tally.refuted[Property::status] >= 2);
}

TEST_CASE("induction and the search agree on mutants of steered shields", "[induction]") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    INFO("seed " << seed);
    test::Dice dice(seed);
    const auto generate = seed % 2 == 0 ? test::random_steered_spec : test::random_latched_spec;
    const Kind kind = seed % 3 == 0 ? Kind::admissible : Kind::permissive;
    if (const auto shield = built_if_any(generate(seed), {.kind = kind}))
      tally.compare_mutants(*shield, dice);
  }
  CHECK(tally.proved >= 10);
  CHECK(tally.refuted[Property::steering] >= 1);
}

TEST_CASE("pieces and the whole agree on mutants of shields with parts", "[induction]") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    test::Dice dice(seed);
    const std::string text = random_parts(dice);
    INFO("seed " << seed << "\n" << text);
    const SynthesisOptions options{.kind = seed % 3 == 0 ? Kind::admissible : Kind::permissive,
                                   .split = true,
                                   .engine = seed % 3 == 1 ? Engine::symbolic : Engine::automatic};
    if (const auto shield = built_if_any({text}, options)) tally.compare_mutants(*shield, dice);
  }
  CHECK(tally.in_pieces >= 60);
  CHECK(tally.refuted[Property::correctness] >= 3);
}

TEST_CASE("a sweep and the search agree on mutants of shields with goals", "[induction]") {
  const char* asked = std::getenv("SHIELDSYNTH_GOAL_CASES");
  const std::uint64_t count = asked != nullptr ? std::stoull(asked) : 40;
  Tally tally;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    INFO("seed " << seed);
    test::Dice dice(seed);
    std::vector<std::string> texts = test::random_goal_spec(seed);
    if (seed % 3 == 0) texts[0] += "\nresume\n";
    const auto shield = built_if_any(
        texts,
        {.kind = Kind::permissive, .engine = seed % 2 == 0 ? Engine::symbolic : Engine::automatic});
    if (!shield) continue;
    Candidate right = candidate_of(shield->circuit, Context());
    for (int n = 0; n < 5 && !right.netlist.gates.empty(); ++n) {
      INFO("mutant " << n);
      if (n == 2) right.netlist.flags.clear();
      const Candidate candidate = n == 0 ? right : with_a_gate_changed(right, dice);
      const auto verdict_by = [&](ProofMethod method) {
        return prove(shield->specification, candidate,
                     {.proof = method, .may_split = false, .is_permissive = true}, Context());
      };
      const Verdict plain = verdict_by(ProofMethod::search);
      const Verdict swept = verdict_by(ProofMethod::induction);
      REQUIRE(swept.sweeps == 1);
      REQUIRE(swept.status == plain.status);
      REQUIRE(swept.fallback == plain.fallback);
      ++(swept.refutation ? tally.refuted[swept.refutation->property] : tally.proved);
    }
  }
  CHECK(tally.proved >= 20);
  CHECK(tally.refuted[Property::correctness] >= 2);
  CHECK(tally.refuted[Property::transparency] >= 2);
  CHECK(tally.refuted[Property::goal] >= 2);
}

TEST_CASE("a shield that is one step off a deadline of five million is not proved", "[induction]") {
  const auto rule = [](int steps) {
    return fmt::format("input alarm\noutput off\nrule r: always alarm -> within[{}] off\n", steps);
  };
  CHECK(status_of_proof(rule(5'000'000), permissive_gates(rule(5'000'000))) == Status::ok);
  CHECK_THROWS_WITH(
      prove(test::read_specification({rule(5'000'000)}), permissive_gates(rule(5'000'001)),
            {.proof = ProofMethod::induction}, Context()),
      ContainsSubstring("induction fails for the rule 'r'") && ContainsSubstring("--define"));
  CHECK(status_of_proof(rule(40'000), permissive_gates(rule(40'001))) == Status::refuted);
  CHECK(status_of_proof(rule(300), permissive_gates(rule(299))) == Status::refuted);
}

TEST_CASE("a shield that lets one bit of 512 change is refuted", "[induction]") {
  const std::string text =
      "input ready\noutput valid\noutput data : bits[512]\n"
      "rule hold: always valid && !ready -> next (valid && stable(data))\n";
  Candidate candidate = permissive_gates(text);
  CHECK(status_of_proof(text, candidate) == Status::ok);
  candidate.netlist.flags.clear();
  candidate.netlist.corrected[2][387] = literal_of(candidate.netlist.first_net_of(2) + 387);
  const Refutation refutation =
      prove(test::read_specification({text}), candidate, {}, Context()).refutation.value();
  CHECK(refutation.rules == std::vector<std::string>{"hold"});
  REQUIRE(refutation.cycles.size() == 2);
  CHECK((refutation.cycles[0].corrected[2] ^ refutation.cycles[1].corrected[2]) == Bits(1) << 387);
}

TEST_CASE("a shield that must look ahead along two counters is proved", "[induction]") {
  const std::string rules =
      "input beat\noutput ask, pace\nrule rest: always pace -> next throughout[400] !pace\n"
      "rule soon: always ask -> within[150] pace\n";
  CHECK(status_of_proof(rules, permissive_gates(rules)) == Status::ok);
  CHECK(status_of_proof(rules + "rule too_much: always beat -> ask\n", permissive_gates(rules)) ==
        Status::unrealizable);
}

TEST_CASE("alike parts are proved once, and a fault in one of them is found", "[induction]") {
  const std::string text =
      "input trip\noutput hi[64], lo[64]\nfor i in 0..63 {\n"
      "rule shoot: never hi[i] && lo[i]\nrule off: always trip -> !hi[i]\n"
      "rule dead: always fell(hi[i]) -> throughout[199] !lo[i]\n}\n";
  const Specification specification = test::read_specification({text});
  Candidate candidate = permissive_gates(text);
  const Verdict verdict = prove(specification, candidate, {}, Context());
  CHECK(verdict.status == Status::ok);
  CHECK(verdict.pieces == 64);
  CHECK(verdict.inductions <= 3);

  candidate.netlist.flags.clear();
  candidate.netlist.corrected[1 + 40][0] = literal_of(candidate.netlist.first_net_of(1 + 40));
  const Refutation refutation = prove(specification, candidate, {}, Context()).refutation.value();
  REQUIRE(refutation.cycles.size() == 1);
  CHECK(refutation.cycles[0].corrected[1 + 40] == 1);
}

}  // namespace shieldsynth

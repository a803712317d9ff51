// The checker against its plain twin, on shields with one gate changed.
#include <map>

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/emit/aiger.hpp"
#include "shieldsynth/emit/verilog.hpp"
#include "shieldsynth/ir/builder.hpp"
#include "support/benches.hpp"
#include "support/catch.hpp"
#include "support/plain_judge.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

struct LoweredShield : ExplicitShield {
  Netlist netlist;
};

std::optional<LoweredShield> lowered_shield(const RuleAutomata& specification, Kind kind) {
  const std::optional<ExplicitShield> shield = test::shield_if_any(specification, kind);
  if (!shield) return std::nullopt;
  return LoweredShield{*shield, lower(shield->module, Context())};
}

void mutate_one_gate(Netlist& netlist, test::Dice& dice) {
  const std::size_t index = dice.below(netlist.gates.size());
  Gate& gate = netlist.gates[index];
  Literal& operand = *dice.one_of<Literal*>({&gate.select, &gate.high, &gate.low});
  const int change = dice.below(3);
  operand = change == 0 ? inverted(operand)
            : change == 1
                ? static_cast<Literal>(dice.below(2))
                : static_cast<Literal>(dice.below(2 * (netlist.first_gate_net() + index)));
}

/// The shield whose circuit is the netlist, gate for gate.
Shield as_its_gates(const LoweredShield& tables) {
  const Netlist& netlist = tables.netlist;
  Shield shield = test::whole_shield(tables);
  ShieldCircuit& circuit = shield.circuit = {.input_count = shield.circuit.input_count};
  ir::Builder builder;
  std::vector<ir::Id> nets{builder.truth(false)};
  const auto word = [&](Literal literal) {
    return is_inverted(literal) ? builder.invert(nets[net_of(literal)]) : nets[net_of(literal)];
  };
  for (const unsigned width : netlist.widths) {
    circuit.corrected.push_back(builder.input("", width));
    for (unsigned i = 0; i < width; ++i) nets.push_back(builder.bit(circuit.corrected.back(), i));
  }
  while (nets.size() < netlist.first_gate_net()) nets.push_back(builder.add_register({"r"}, 1));
  for (const Gate& gate : netlist.gates) {
    nets.push_back(builder.select(word(gate.select), word(gate.high), word(gate.low)));
  }
  std::size_t net = netlist.first_latch_net();
  for (const Latch& latch : netlist.latches) builder.set_next(nets[net++], word(latch.next));
  for (std::size_t i = circuit.input_count; i < circuit.corrected.size(); ++i) {
    std::vector<ir::Id> bits;
    for (const Literal literal : netlist.corrected[i]) bits.push_back(word(literal));
    circuit.corrected[i] = builder.concat(bits);
  }
  for (const FlagNet& flag : netlist.flags) {
    circuit.flags.push_back({flag.name, flag.role, word(flag.value)});
  }
  circuit.module = std::move(builder).finish();
  return shield;
}

Letter letter_from(const Values& values) {
  Letter letter;
  for (const Bits& value : values) letter.push_back(static_cast<Code>(value.word()));
  return letter;
}

/// Runs the refutation in Icarus, and has the plain judge find its property failing, in its last
/// step and no sooner.
void replay(const LoweredShield& mutant, const plain::Arena& arena, const Refutation& refutation,
            std::optional<unsigned> max_k) {
  using Finding = test::PlainJudge::Finding;
  const std::map<Property, Finding> findings{{Property::correctness, Finding::wrong},
                                             {Property::transparency, Finding::not_transparent},
                                             {Property::fallback, Finding::wrong_for_fallback},
                                             {Property::recovery, Finding::late}};
  const test::Scratch scratch;
  std::vector<test::Bench> benches{{as_its_gates(mutant)}};
  for (const Cycle& cycle : refutation.cycles) {
    benches[0].stimuli.push_back({cycle.design});
  }
  const test::Waves waves =
      test::run_in_icarus(scratch, test::write_benches(scratch, benches, "v"), benches).waves[0];

  plain::Monitor monitor(arena, false);
  test::PlainJudge judge(arena, monitor, max_k);
  const std::size_t inputs = benches[0].shield.circuit.input_count;
  for (std::size_t n = 0; n < waves.size(); ++n) {
    const Cycle& cycle = refutation.cycles[n];
    for (std::size_t i = inputs; i < cycle.corrected.size(); ++i) {
      REQUIRE(waves[n].at(i - inputs) == cycle.corrected[i]);
    }
    REQUIRE(judge.step(letter_from(cycle.design), letter_from(cycle.corrected)) ==
            (n + 1 == waves.size() ? findings.at(refutation.property) : Finding::none));
  }
  const bool is_wrong =
      refutation.property == Property::correctness || refutation.property == Property::fallback;
  CHECK(refutation.rules.empty() == !is_wrong);
}

std::optional<std::size_t> length_of(const Verdict& verdict) {
  if (!verdict.refutation) return std::nullopt;
  return verdict.refutation->cycles.size();
}

Candidate through_file(const LoweredShield& shield, const std::string& content) {
  const test::Scratch scratch;
  Diagnostics warnings;
  return load_candidate(scratch.write("s", content), shield.specification.source, {}, Context(),
                        warnings);
}

/// The plain solver knows no flags.
Verdict judged(const RuleAutomata& specification, Candidate candidate,
               const ProofOptions& options) {
  candidate.netlist.flags.clear();
  return prove(specification.source, candidate, options, Context());
}

ProofOptions searching(std::optional<unsigned> max_k,
                       LetterMethod method = LetterMethod::automatic) {
  return {.max_k = max_k, .method = method, .proof = ProofMethod::search, .may_split = false};
}

}  // namespace

TEST_CASE("the checker refutes exactly the mutants that the plain solver does", "[mutation]") {
  std::map<Property, int> refuted;
  int proved = 0;
  int mutants = 0;
  for (std::uint64_t seed = 0; mutants < 300; ++seed) {
    const auto generate = seed % 3 == 0 ? test::random_dfa_spec : test::random_language_spec;
    const auto shield =
        lowered_shield(test::parse(generate(seed)), static_cast<Kind>(seed / 3 % 3));
    if (!shield || shield->netlist.gates.size() < 10 || shield->netlist.gates.size() > 400)
      continue;
    const RuleAutomata& specification = shield->specification;
    const plain::Arena arena(specification, SIZE_MAX);
    const Verdict original =
        prove(specification.source, {shield->netlist}, searching(shield->figures.k), Context());
    REQUIRE(original.status == Status::ok);
    CHECK(original.fallback == arena.fallback_names);

    test::Dice dice(seed);
    for (int n = 0; n < 4; ++n, ++mutants) {
      INFO("seed " << seed << ", mutant " << n);
      LoweredShield mutant = *shield;
      mutate_one_gate(mutant.netlist, dice);
      const std::optional<unsigned> max_k =
          n == 0 ? shield->figures.k.value_or(2) : std::optional<unsigned>();
      const std::optional<std::size_t> expected =
          test::shortest_refutation(arena, mutant.netlist, max_k);
      const Verdict verdict =
          judged(specification, {mutant.netlist}, searching(max_k, LetterMethod::diagrams));
      REQUIRE(length_of(verdict) == expected);
      REQUIRE(verdict.status == (expected ? Status::refuted : Status::ok));

      const std::string file = mutants % 20 == 0 ? emit_verilog(as_its_gates(mutant), {}, Context())
                               : mutants % 2 == 0
                                   ? emit_aiger_text(as_its_gates(mutant), {}, Context())
                                   : emit_aiger_binary(as_its_gates(mutant), {}, Context());
      REQUIRE(length_of(judged(specification, through_file(mutant, file),
                               searching(max_k, LetterMethod::truth_tables))) == expected);
      if (verdict.refutation) replay(mutant, arena, *verdict.refutation, max_k);
      ++(verdict.refutation ? refuted[verdict.refutation->property] : proved);
    }
  }
  CHECK(proved >= 30);
  CHECK(refuted[Property::correctness] >= 30);
  CHECK(refuted[Property::transparency] >= 10);
  CHECK(refuted[Property::fallback] >= 3);
  CHECK(refuted[Property::recovery] >= 3);
}

TEST_CASE("the checker's verdict on each bound is the plain solver's", "[mutation]") {
  int refuted = 0;
  int proved = 0;
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    const auto generate = seed % 2 == 0 ? test::random_dfa_spec : test::random_language_spec;
    const auto shield = lowered_shield(test::parse(generate(seed)), Kind::admissible);
    if (!shield || shield->netlist.gates.size() > 300) continue;
    const plain::Arena arena(shield->specification, SIZE_MAX);
    for (const unsigned bound : {1U, 3U}) {
      INFO("seed " << seed << ", bound " << bound);
      const Verdict verdict = judged(shield->specification, {shield->netlist}, searching(bound));
      REQUIRE(length_of(verdict) == test::shortest_refutation(arena, shield->netlist, bound));
      ++(verdict.refutation ? refuted : proved);
    }
  }
  CHECK(refuted >= 20);
  CHECK(proved >= 20);
}

}  // namespace shieldsynth

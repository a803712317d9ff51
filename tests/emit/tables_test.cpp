// Flattening into tables, on diagrams that are deeper and more ragged than small shields give.
#include <fmt/format.h>

#include "shieldsynth/circuit/simplify.hpp"
#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// A diagram over all bits of the signals and the register, with edges that skip many of them.
Lookup ragged_lookup(const Circuit& circuit, WordId result, Dice& dice) {
  Bus bits;
  for (const WordId word : {WordId{0}, WordId{1}, WordId{2}}) {
    for (std::uint32_t bit = 0; bit < circuit.widths[word]; ++bit) {
      bits.insert(bits.begin() + dice.below(bits.size() + 1), {word, bit});
    }
  }
  Diagrams diagrams{Context()};
  std::vector<Node> nodes;
  for (int i = dice.between(2, 300); i > 0; --i) {
    nodes.push_back(leaf(dice.below(std::size_t{1} << circuit.widths[result])));
  }
  std::size_t level = 0;  // Where the nodes of the last variable begin.
  for (auto variable = static_cast<Variable>(bits.size()); variable-- > 0;) {
    const std::size_t below = nodes.size();
    const auto child = [&] {
      return nodes[dice.percent(15) ? dice.below(below) : level + dice.below(below - level)];
    };
    for (int i = dice.between(1, 200); i > 0; --i) {
      const Node low = child();
      nodes.push_back(diagrams.branch(variable, low, child()));
    }
    level = below;
  }
  Lookup lookup{.result = result};
  set_diagram(lookup, diagrams, nodes.back(), [&](Variable variable) { return bits[variable]; });
  return lookup;
}

/// The words are `a`, `b`, a register, its next value, `b_safe`, and one for every flag.
Circuit ragged_circuit(Dice& dice) {
  Circuit circuit{.widths = {12, 18, 9, 9, 18, 1}};
  const auto bus = [&](std::uint32_t word) {
    Bus bits;
    for (std::uint32_t bit = 0; bit < circuit.widths[word]; ++bit)
      bits.push_back({WordId{word}, bit});
    return bits;
  };
  circuit.signals = {bus(0), bus(1)};
  circuit.corrected = {{}, bus(4)};
  circuit.registers = {{.present = WordId{2}, .next = WordId{3}, .initial = 5}};
  for (const std::uint32_t word : {3, 4, 5}) {
    circuit.lookups.push_back(ragged_lookup(circuit, WordId{word}, dice));
  }
  circuit.deviating = circuit.recovering = circuit.allowed = WordId{5};
  return circuit;
}

}  // namespace

TEST_CASE("chains of tables equal the random diagrams that they are made from", "[c][python]") {
  std::vector<Subject> subjects;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Dice dice(seed);
    ExplicitShield shield = shield_of(parse({"input a : 0..4095\noutput b : 0..262143\n"}));
    shield.circuit = ragged_circuit(dice);
    std::vector<Letter> trace = random_trace(shield, 2000, seed);
    subjects.push_back({fmt::format("ragged{}", seed), std::move(shield), std::move(trace)});
  }
  const Scratch scratch;
  write_subjects(scratch, subjects, "h");
  // Some link is skipped, and some table has the widest entries.
  succeed(scratch, "grep -q ' ? v[0-9]* : ragged' *.h && grep -q 'const uint32_t ragged' *.h");
  scratch.write("main.c", c_driver(subjects));
  succeed(scratch, "gcc -fsanitize=undefined -fno-sanitize-recover main.c && ./a.out");
  check_answers(scratch, subjects, true);

  write_subjects(scratch, subjects, "py");
  succeed(scratch, driver_command("python3", "run_modules.py") + " $(basename -s .py *.py)");
  check_answers(scratch, subjects, true);
}

}  // namespace shieldsynth::test

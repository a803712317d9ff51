// Flattening into tables, on diagrams that are deeper and more ragged than small shields give.
#include "shieldsynth/ir/tables.hpp"

#include <fmt/format.h>

#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// A diagram over all bits of the signals and the register, with edges that skip many of them.
ir::Id ragged_table(ir::Builder& builder, const std::vector<ir::Id>& words, unsigned width,
                    Dice& dice) {
  std::vector<ir::Id> bits;
  for (const ir::Id word : words) {
    for (unsigned bit = 0; bit < builder.width(word); ++bit) {
      bits.insert(bits.begin() + dice.below(bits.size() + 1), builder.bit(word, bit));
    }
  }
  Diagrams diagrams{Context()};
  std::vector<Node> nodes;
  for (int i = dice.between(2, 300); i > 0; --i) {
    nodes.push_back(leaf(dice.below(std::size_t{1} << width)));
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
  return ir::add_table(builder, diagrams, nodes.back(), width, "ragged",
                       [&](Variable variable) { return bits[variable]; });
}

/// A table each for a register's next value, for `b_safe`, and for every flag.
ShieldCircuit ragged_circuit(Dice& dice) {
  ir::Builder builder;
  const std::vector words{builder.input("a", 12), builder.input("b", 18),
                          builder.add_register({.name = "held", .initial = 5}, 9)};
  builder.set_next(words[2], ragged_table(builder, words, 9, dice));
  ShieldCircuit circuit{.input_count = 1,
                        .corrected = {words[0], ragged_table(builder, words, 18, dice)},
                        .allowed = ragged_table(builder, words, 1, dice)};
  for (const std::string_view name : {kDeviating, kRecovering}) {
    circuit.flags.push_back({std::string(name), Flag::Role::status, circuit.allowed});
  }
  circuit.module = std::move(builder).finish();
  return circuit;
}

}  // namespace

TEST_CASE("chains of tables equal the random diagrams that they are made from", "[c][python]") {
  std::vector<Subject> subjects;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Dice dice(seed);
    Shield shield = whole_shield(shield_of(parse({"input a : 0..4095\noutput b : 0..262143\n"})));
    shield.circuit = ragged_circuit(dice);
    std::vector<Values> trace = random_trace(shield, 2000, seed);
    subjects.push_back({fmt::format("ragged{}", seed), std::move(shield), std::move(trace)});
  }
  const Scratch scratch;
  write_subjects(scratch, subjects, "h");
  // Some link is skipped, and some table has the widest entries.
  succeed(scratch, "grep -q 'row[0-9]* < [0-9]*u) ?' *.h && grep -q 'const uint32_t ragged' *.h");
  scratch.write("main.c", c_driver(subjects));
  succeed(scratch, "gcc -fsanitize=undefined -fno-sanitize-recover main.c && ./a.out");
  check_answers(scratch, subjects, true);

  write_subjects(scratch, subjects, "py");
  succeed(scratch, driver_command("python3", "run_modules.py") + " $(basename -s .py *.py)");
  check_answers(scratch, subjects, true);
}

}  // namespace shieldsynth::test

#include "shieldsynth/bdd/circuits.hpp"

#include <random>
#include <vector>

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "support/catch.hpp"

namespace shieldsynth::bdd {
namespace {

/// Adds a table for `bit`, by way of its diagram in the order that the words give.
ir::Id through_diagram(ir::Builder& builder, ir::Id bit) {
  const std::vector<ir::Id> roots{bit};
  const std::vector<WordBit> order = variable_order(builder.module(), roots, ir::Reach::this_step);
  const Lowered lowered = lower(builder.module(), roots, Context());
  std::vector<Variable> variable_of(lowered.netlist.first_gate_net());
  for (Variable index = 0; index < order.size(); ++index) {
    variable_of[net_of(lowered.bits[order[index].word][order[index].bit])] = index;
  }
  ir::Id table{};
  run(order.size(), Context(), [&](Session& session) {
    session.allow(10'000'000);
    const Bdd f = diagrams_of(lowered.netlist, lowered.bits[bit],
                              [&](std::uint32_t net) { return variable(variable_of[net]); })[0];
    table = add_table(builder, f, "", [&](Variable index) {
      return builder.bit(order[index].word, order[index].bit);
    });
  });
  return table;
}

TEST_CASE("words come back from their diagrams as small tables that compute the same") {
  ir::Builder builder;
  const ir::Id a = builder.input("a", 40);
  const ir::Id b = builder.input("b", 40);
  const ir::Id c = builder.input("c", 40);
  const ir::Id pick = builder.input("pick", 1);
  ir::Id by_gates = builder.truth(false);
  for (unsigned bit = 0; bit < 40; ++bit) {
    by_gates = builder.select(builder.differ(builder.bit(a, bit), builder.bit(b, bit)),
                              builder.bit(b, bit), by_gates);
  }
  const ir::Id by_words = builder.less(builder.add(a, b), builder.select(pick, c, a), true);
  for (const ir::Id bit : {by_gates, by_words}) {
    const ir::Id table = through_diagram(builder, bit);
    CHECK(builder.module().tables.back()->branches.size() < 4000);
    ir::Interpreter machine(builder.module());
    std::mt19937_64 random(bit);
    for (int trial = 0; trial < 200; ++trial) {
      const std::vector<Bits> inputs{random() >> 24U, random() >> 24U, random() >> 24U,
                                     random() % 2};
      machine.evaluate(inputs);
      REQUIRE(machine.holds(table) == machine.holds(bit));
    }
  }
}

}  // namespace
}  // namespace shieldsynth::bdd

#include "certainty.hpp"

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/sat/solver.hpp"

namespace shieldsynth::correcting {

bool is_certain(Workshop& shop, ir::Id bit, const Words& known) {
  // Room for the distances between a few words of 1,024 bits.
  constexpr std::size_t kMostGates = 100'000;
  constexpr sat::Effort kEffort = 1'000'000;
  if (const Bits* value = shop.module().constant(bit)) return !value->is_zero();
  if (shop.footing(bit).gates > kMostGates) return false;
  Words roots{bit};
  for (const ir::Id fact : known) {
    if (shop.footing(fact).gates <= kMostGates) roots.push_back(fact);
  }

  ir::Builder alone;
  ir::Copier copy(shop.module(), alone);
  copy.keep_names(false);
  for (const ir::Id id : cone_of(shop.module(), roots, ir::Reach::this_step)) {
    const ir::Op op = shop.module()[id].op;
    if (op == ir::Op::input || op == ir::Op::state)
      copy.bind(id, alone.input("", shop.module().width(id)));
  }
  for (ir::Id& root : roots) root = copy(root);
  roots[0] = alone.invert(roots[0]);
  const ir::Id fails = alone.all(roots);

  const Lowered lowered = lower(alone.module(), {&fails, 1}, shop.context);
  sat::Graph graph;
  const sat::Wires images = sat::add_netlist(graph, lowered.netlist, shop.context);
  const Literal literal = lowered.bits[fails][0];
  const auto can_fail = [&] {
    sat::Solver solver(graph, sat::Solver::Start::anywhere, kEffort, shop.context);
    return solver.solve({solver.at(sat::signed_as(literal, images[net_of(literal)]), 0)});
  };
  return !unless_too_large(shop.context, can_fail).value_or(true);
}

ir::Id settled(Workshop& shop, ir::Id bit) {
  if (is_certain(shop, bit)) return shop.builder.truth(true);
  return is_certain(shop, shop.builder.invert(bit)) ? shop.builder.truth(false) : bit;
}

}  // namespace shieldsynth::correcting

#include "reachable.hpp"

#include <span>
#include <vector>

#include "shieldsynth/bdd/circuits.hpp"

namespace shieldsynth::check {
namespace {

/// The variables are each latch with its next value beside it, and then the inputs. The sets are
/// of few states, so they are small in any order.
Literal search_forward(Graph& graph, Literal moves, const Wires& order, const Context& context) {
  const auto latches = static_cast<bdd::Variable>(graph.latches().size());
  Wires literals{moves};
  for (const Literal latch : graph.latches()) literals.push_back(graph.next(latch));
  literals.insert(literals.end(), order.begin(), order.end());
  const Netlist netlist =
      netlist_of(graph, {static_cast<unsigned>(graph.inputs().size())}, literals);
  HashMap<std::uint32_t, bdd::Variable> variables;
  std::vector<bdd::Variable> present;
  for (bdd::Variable n = 0; n < order.size(); ++n) {
    if (variables.emplace(net_of(literals[1 + latches + n]), n).second) present.push_back(n);
  }
  const std::vector<bdd::Bdd> functions =
      bdd::diagrams_of(netlist, std::span(literals).first(1 + latches),
                       [&](std::uint32_t net) { return bdd::variable(variables.at(net)); });

  const bdd::Bdd forgotten = bdd::set_of(present);
  bdd::Substitution a_cycle_on;
  bdd::Bdd fresh(true);
  for (bdd::Variable n = 0; n < latches; ++n) {
    a_cycle_on.set(2 * n + 1, bdd::variable(2 * n));
    fresh &= bdd::variable(2 * n, false);
  }
  bdd::Bdd reached = fresh;
  while (!fresh.is_false()) {
    context.check();
    bdd::Bdd cycles = fresh & functions[0];
    for (bdd::Variable n = 0; n < latches; ++n) {
      const bdd::Bdd rises = cycles & functions[1 + n];
      cycles = bdd::select(bdd::variable(2 * n + 1), rises, cycles - rises);
    }
    fresh = a_cycle_on(bdd::exists(cycles, forgotten)) - reached;
    reached |= fresh;
  }
  return gates_of_diagram(graph, reached, order);
}

}  // namespace

std::optional<Literal> reachable_states(Graph& graph, Literal moves, const Context& context) {
  constexpr std::uint64_t kStepsOfASearch = 60'000'000;
  Wires order;
  for (const Literal latch : graph.latches()) order.insert(order.end(), 2, latch);
  order.insert(order.end(), graph.inputs().begin(), graph.inputs().end());
  std::optional<Literal> result;
  bdd::run(order.size() + 1, context, [&](bdd::Session& session) {
    session.within(kStepsOfASearch, [&] { result = search_forward(graph, moves, order, context); });
  });
  return result;
}

}  // namespace shieldsynth::check

#include "shieldsynth/bdd/circuits.hpp"

#include <algorithm>
#include <memory>

#include "buddy.hpp"
#include "shieldsynth/base/hash.hpp"

namespace shieldsynth::bdd {
namespace {

/// A net's function, or its opposite: BuDDy has no inverted edges, so inverting costs a copy.
struct Signed {
  Bdd function;
  bool is_opposite = false;

  [[nodiscard]] Bdd plain() const { return is_opposite ? !function : function; }
};

Signed gate_of(const Signed& condition, Signed high, Signed low) {
  if (low.function.is_false() && !low.is_opposite) {
    if (condition.is_opposite && high.is_opposite)
      return {condition.function | high.function, true};
    if (!condition.is_opposite && !high.is_opposite) return {condition.function & high.function};
  }
  if (condition.is_opposite) std::swap(high, low);
  const bool opposite = high.function.node() < 2 ? low.is_opposite : high.is_opposite;
  high.is_opposite = high.is_opposite != opposite;
  low.is_opposite = low.is_opposite != opposite;
  return {select(condition.function, high.plain(), low.plain()), opposite};
}

}  // namespace

std::vector<Bdd> diagrams_of(const Netlist& netlist, std::span<const Literal> results,
                             const std::function<Bdd(std::uint32_t)>& source) {
  struct Net {
    std::uint32_t uses = 0;
    Signed value;
  };
  const std::size_t first_gate = netlist.first_gate_net();
  HashMap<std::uint32_t, Net> nets;
  std::vector<std::uint32_t> cone;
  const auto use = [&](Literal literal) {
    if (nets[net_of(literal)].uses++ == 0) cone.push_back(net_of(literal));
  };
  std::ranges::for_each(results, use);
  for (std::size_t done = 0; done < cone.size();) {
    const std::uint32_t net = cone[done++];
    if (net < first_gate) continue;
    const Gate& gate = netlist.gates[net - first_gate];
    for (const Literal input : {gate.select, gate.high, gate.low}) use(input);
  }
  std::ranges::sort(cone);

  const auto take = [&](Literal literal) {
    Net& net = nets[net_of(literal)];
    Signed value = --net.uses == 0 ? std::move(net.value) : net.value;
    value.is_opposite = value.is_opposite != is_inverted(literal);
    return value;
  };
  for (const std::uint32_t net : cone) {
    if (net >= first_gate) {
      const Gate& gate = netlist.gates[net - first_gate];
      nets[net].value = gate_of(take(gate.select), take(gate.high), take(gate.low));
    } else if (net != 0) {
      nets[net].value = {source(net)};
    }
  }
  std::vector<Bdd> functions;
  functions.reserve(results.size());
  for (const Literal result : results) functions.push_back(take(result).plain());
  return functions;
}

ir::Id add_table(ir::Builder& builder, const Bdd& f, std::string about,
                 const std::function<ir::Id(Variable)>& source) {
  if (f.node() < 2) return builder.truth(f.is_true());
  HashMap<Variable, std::uint32_t> read_of;
  std::vector<ir::Id> reads;
  for (const Variable index : f.support()) {
    read_of[index] = static_cast<std::uint32_t>(reads.size());
    reads.push_back(source(index));
  }
  ir::Table table{.about = std::move(about)};
  HashMap<int, Node> made{{0, kFalse}, {1, kTrue}};
  for (std::vector<int> path{f.node()}; !path.empty();) {
    const int node = path.back();
    const auto low = made.find(bdd_low(node));
    const auto high = made.find(bdd_high(node));
    if (low == made.end() || high == made.end()) {
      path.push_back(low == made.end() ? bdd_low(node) : bdd_high(node));
      continue;
    }
    table.root = Node{static_cast<std::uint32_t>(table.branches.size())};
    table.branches.push_back(
        {read_of.at(static_cast<Variable>(bdd_var(node))), low->second, high->second});
    made[node] = table.root;
    path.pop_back();
  }
  return builder.table(std::make_shared<const ir::Table>(std::move(table)), std::move(reads), 1);
}

}  // namespace shieldsynth::bdd

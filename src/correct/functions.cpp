#include "functions.hpp"

#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth::correcting {

Node Functions::without(Node f, Node g) {
  return apply(without_, f, g, [](Node x, Node y) -> std::optional<Node> {
    if (x == kFalse || y == kTrue || x == y) return kFalse;
    if (y == kFalse) return x;
    return std::nullopt;
  });
}

Node Functions::exists(Node f, std::span<const Variable> variables) {
  return abstract(f, variables, [&](Node low, Node high) { return either(low, high); });
}

Node Functions::spells(std::span<const Variable> variables, const Bits& code) {
  Node all = kTrue;
  for (unsigned bit = 0; bit < variables.size(); ++bit) {
    all = both(store.literal(variables[bit], code.bit(bit)), all);
  }
  return all;
}

WordFunctions::WordFunctions(Functions& functions, const ir::Module& module,
                             std::span<const ir::Id> roots, const Cut& cut)
    : functions_(functions), nets_{kFalse} {
  ir::Builder builder;
  ir::Copier copy(module, builder);
  copy.keep_names(false);
  for (const auto& [word, variables] : cut) {
    copy.bind(word, builder.input("", module.width(word)));
    for (const Variable variable : variables) nets_.push_back(functions.store.literal(variable));
  }
  std::vector<ir::Id> copies;
  for (const ir::Id root : roots) copies.push_back(copy(root));
  Lowered lowered = lower(builder.module(), copies, functions.store.context());
  for (std::size_t i = 0; i < roots.size(); ++i) roots_[roots[i]] = lowered.bits[copies[i]];
  ensure(lowered.netlist.latches.empty(), "a cut leaves no register in the cone");
  gates_ = std::move(lowered.netlist.gates);
  first_gate_ = nets_.size();
  nets_.resize(first_gate_ + gates_.size(), kDontCare);
}

Node WordFunctions::of_literal(Literal literal) {
  const Node net = nets_[net_of(literal)];
  return is_inverted(literal) ? functions_.negation(net) : net;
}

Node WordFunctions::operator()(ir::Id root, unsigned bit) {
  const Literal wanted = roots_.at(root)[bit];
  for (std::vector<std::uint32_t> pending{net_of(wanted)}; !pending.empty();) {
    const std::uint32_t net = pending.back();
    if (nets_[net] != kDontCare) {
      pending.pop_back();
      continue;
    }
    const Gate& gate = gates_[net - first_gate_];
    for (const Literal operand : {gate.select, gate.high, gate.low}) {
      if (nets_[net_of(operand)] == kDontCare) pending.push_back(net_of(operand));
    }
    if (pending.back() != net) continue;
    const Node condition = of_literal(gate.select);
    const Node then = of_literal(gate.high);
    nets_[net] = functions_.select(condition, then, of_literal(gate.low));
  }
  return of_literal(wanted);
}

}  // namespace shieldsynth::correcting

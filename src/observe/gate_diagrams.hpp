// The diagrams of a netlist's gates.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth::observing {

class GateDiagrams {
 public:
  /// Both must outlive this.
  GateDiagrams(const Netlist& netlist, Diagrams& diagrams)
      : netlist_(netlist),
        diagrams_(diagrams),
        first_gate_(netlist.first_gate_net()),
        nets_(first_gate_ + netlist.gates.size(), kFalse) {}

  /// Gives a bit of a signal, or a latch, its function.
  void set(std::size_t net, Node function) { nets_[net] = function; }
  void compute();
  Node operator()(Literal literal) {
    const Node net = nets_[net_of(literal)];
    return is_inverted(literal) ? diagrams_.negation(net) : net;
  }

 private:
  const Netlist& netlist_;
  Diagrams& diagrams_;
  std::size_t first_gate_;
  std::vector<Node> nets_;
};

/// Some bits of a module, as functions of its inputs and of registers that may hold anything.
class Conditions {
 public:
  Conditions(const ir::Module& module, std::span<const ir::Id> bits, const Context& context);

  bool can_both_hold(std::size_t a, std::size_t b) {
    return diagrams_.conjunction(functions_[a], functions_[b]) != kFalse;
  }

 private:
  Diagrams diagrams_;
  std::vector<Node> functions_;
};

}  // namespace shieldsynth::observing

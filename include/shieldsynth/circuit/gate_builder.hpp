// Adds gates to a netlist, each at most once, and sweeps away what no output needs.
#pragma once

#include <memory>

#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth {

class GateBuilder {
 public:
  /// `netlist` must have all its signals and latches, and no gates.
  GateBuilder(Netlist& netlist, Context context);
  GateBuilder(const GateBuilder&) = delete;
  GateBuilder& operator=(const GateBuilder&) = delete;
  ~GateBuilder();

  Literal select(Literal flag, Literal high, Literal low);
  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return inverted(both(inverted(a), inverted(b))); }

 private:
  struct Index;
  Literal add(const Gate& gate);

  Netlist& netlist_;
  Context context_;
  std::size_t first_gate_;
  std::unique_ptr<Index> index_;
};

/// Calls `visit` on each literal that leaves the netlist through a port.
template <class SomeNetlist, class Visit>
void for_each_port(SomeNetlist& netlist, Visit&& visit) {
  for (auto& bits : netlist.corrected) {
    for (auto& bit : bits) visit(bit);
  }
  for (auto& flag : netlist.flags) visit(flag.value);
}

/// Removes the gates and latches that no port depends on. Linear.
void sweep(Netlist& netlist);

}  // namespace shieldsynth

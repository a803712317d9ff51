#include "cone.hpp"

#include <algorithm>

namespace shieldsynth::check {
namespace {

std::vector<bool> nets_behind(const Netlist& netlist) {
  const std::vector<Gate>& gates = netlist.gates;
  const std::size_t first_latch = netlist.first_latch_net();
  const std::size_t first_gate = netlist.first_gate_net();
  std::vector<bool> needed(first_gate + gates.size());
  std::vector<Literal> pending;
  for (const auto& bits : netlist.corrected)
    pending.insert(pending.end(), bits.begin(), bits.end());
  for (const FlagNet& flag : netlist.flags) pending.push_back(flag.value);
  while (!pending.empty()) {
    const std::size_t net = net_of(pending.back());
    pending.pop_back();
    if (needed[net]) continue;
    needed[net] = true;
    if (net >= first_gate) {
      const Gate& gate = gates[net - first_gate];
      pending.insert(pending.end(), {gate.select, gate.high, gate.low});
    } else if (net >= first_latch) {
      pending.push_back(netlist.latches[net - first_latch].next);
    }
  }
  return needed;
}

}  // namespace

Cone cone_of(const Netlist& netlist, const Alphabet& alphabet) {
  const std::size_t first_latch = netlist.first_latch_net();
  const std::size_t first_gate = netlist.first_gate_net();
  const std::vector<Gate>& gates = netlist.gates;
  const std::vector<bool> needed = nets_behind(netlist);

  const std::size_t signals = alphabet.signals().size();
  std::vector<std::pair<Variable, std::size_t>> inputs;
  for (std::size_t signal = 0, net = 1; signal < netlist.widths.size(); ++signal) {
    for (unsigned bit = 0; bit < netlist.widths[signal]; ++bit, ++net) {
      if (!needed[net]) continue;
      inputs.emplace_back(signal < signals ? alphabet.variable(signal, bit) : signal - signals,
                          net);
    }
  }
  std::ranges::sort(inputs);

  Cone cone;
  std::vector<Literal> images(needed.size(), kLow);
  std::size_t kept = 1;
  for (const auto& [variable, net] : inputs) {
    cone.inputs.push_back(variable);
    images[net] = literal_of(kept++);
  }
  for (std::size_t net = first_latch; net < needed.size(); ++net) {
    if (needed[net]) images[net] = literal_of(kept++);
  }
  const auto image = [&](Literal literal) {
    return is_inverted(literal) ? inverted(images[net_of(literal)]) : images[net_of(literal)];
  };
  for (std::size_t n = 0; n < netlist.latches.size(); ++n) {
    if (needed[first_latch + n]) cone.latches.push_back(image(netlist.latches[n].next));
  }
  for (std::size_t n = 0; n < gates.size(); ++n) {
    if (!needed[first_gate + n]) continue;
    cone.gates.push_back({image(gates[n].select), image(gates[n].high), image(gates[n].low)});
  }
  for (const auto& bits : netlist.corrected) {
    for (const Literal bit : bits) cone.outputs.push_back(image(bit));
  }
  for (const FlagNet& flag : netlist.flags) cone.outputs.push_back(image(flag.value));
  return cone;
}

}  // namespace shieldsynth::check

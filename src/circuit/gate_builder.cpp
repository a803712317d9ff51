#include "shieldsynth/circuit/gate_builder.hpp"

#include <utility>

namespace shieldsynth {

struct GateBuilder::Index {
  struct Hash {
    const std::vector<Gate>* gates;
    std::size_t operator()(const Gate& gate) const {
      return mix(pair_key(gate.high, gate.low) + gate.select * 0xD6E8FEB86659FD93ULL);
    }
    std::size_t operator()(std::uint32_t gate) const { return (*this)((*gates)[gate]); }
  };
  struct Equal {
    using is_transparent = void;
    const std::vector<Gate>* gates;
    bool operator()(std::uint32_t a, std::uint32_t b) const { return a == b; }
    bool operator()(std::uint32_t a, const Gate& gate) const { return (*gates)[a] == gate; }
    bool operator()(const Gate& gate, std::uint32_t a) const { return (*gates)[a] == gate; }
  };
  explicit Index(const std::vector<Gate>* gates) : numbers(0, Hash{gates}, Equal{gates}) {}
  tsl::robin_set<std::uint32_t, Hash, Equal, std::allocator<std::uint32_t>, true> numbers;
};

GateBuilder::GateBuilder(Netlist& netlist, Context context)
    : netlist_(netlist),
      context_(std::move(context)),
      first_gate_(netlist.first_gate_net()),
      index_(std::make_unique<Index>(&netlist.gates)) {}

GateBuilder::~GateBuilder() = default;

Literal GateBuilder::add(const Gate& gate) {
  auto& numbers = index_->numbers;
  if (const auto found = numbers.find(gate); found != numbers.end()) {
    return literal_of(first_gate_ + *found);
  }
  const auto number = static_cast<std::uint32_t>(netlist_.gates.size());
  if (number % 4096 == 4095) context_.check(number);
  netlist_.gates.push_back(gate);
  numbers.insert(number);
  return literal_of(first_gate_ + number);
}

Literal GateBuilder::both(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (a == kLow || a == inverted(b)) return kLow;
  if (a == kHigh || a == b) return b;
  return add({a, b, kLow});
}

Literal GateBuilder::select(Literal flag, Literal high, Literal low) {
  if (is_inverted(flag)) return select(inverted(flag), low, high);
  if (flag == kLow || high == low) return low;
  if (high == kHigh || high == flag) return either(flag, low);
  if (high == kLow || high == inverted(flag)) return both(inverted(flag), low);
  if (low == kLow || low == flag) return both(flag, high);
  if (low == kHigh || low == inverted(flag)) return either(inverted(flag), high);
  if (is_inverted(low)) return inverted(add({flag, inverted(high), inverted(low)}));
  return add({flag, high, low});
}

void sweep(Netlist& netlist) {
  const std::size_t first_latch = netlist.first_latch_net();
  const std::size_t first_gate = netlist.first_gate_net();
  std::vector<bool> needed(first_gate + netlist.gates.size());
  std::vector<std::uint32_t> pending;
  const auto need = [&](Literal literal) {
    if (needed[net_of(literal)]) return;
    needed[net_of(literal)] = true;
    pending.push_back(net_of(literal));
  };
  for_each_port(netlist, need);
  while (!pending.empty()) {
    const std::uint32_t net = pending.back();
    pending.pop_back();
    if (net >= first_gate) {
      const Gate& gate = netlist.gates[net - first_gate];
      for (const Literal input : {gate.select, gate.high, gate.low}) need(input);
    } else if (net >= first_latch) {
      need(netlist.latches[net - first_latch].next);
    }
  }

  std::vector<Literal> moved_to(needed.size());
  std::size_t kept = 0;
  for (std::size_t net = 0; net < needed.size(); ++net) {
    if (net < first_latch || needed[net]) moved_to[net] = literal_of(kept++);
  }
  const auto move = [&](Literal& literal) {
    literal = Literal{moved_to[net_of(literal)] | (literal & 1U)};
  };
  const auto compact = [&](auto& items, std::size_t first_net) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (needed[first_net + i]) items[count++] = items[i];
    }
    items.resize(count);
  };
  compact(netlist.latches, first_latch);
  compact(netlist.gates, first_gate);
  for (Latch& latch : netlist.latches) move(latch.next);
  for (Gate& gate : netlist.gates) {
    for (Literal* input : {&gate.select, &gate.high, &gate.low}) move(*input);
  }
  for_each_port(netlist, move);
}

}  // namespace shieldsynth

#include "shieldsynth/sat/graph.hpp"

#include <algorithm>
#include <utility>

namespace shieldsynth::sat {
namespace {

Literal bit_or_low(const Wires& word, std::size_t bit) {
  return bit < word.size() ? word[bit] : kLow;
}

}  // namespace

Literal Graph::add(const Net& net) {
  nets_.push_back(net);
  return literal_of(nets_.size() - 1);
}

Literal Graph::add_gate(const Gate& gate) {
  const auto [entry, added] = known_.try_emplace(gate, literal_of(nets_.size()));
  if (added) add({Kind::gate, gate});
  return entry->second;
}

Literal Graph::input() { return inputs_.emplace_back(add({Kind::input})); }
Literal Graph::latch() { return latches_.emplace_back(add({Kind::latch})); }

Wires Graph::inputs(std::size_t count) {
  Wires word(count);
  for (Literal& bit : word) bit = input();
  return word;
}

Literal Graph::select(Literal flag, Literal high, Literal low) {
  if (is_inverted(flag)) return select(inverted(flag), low, high);
  if (flag == kLow || high == low) return low;
  if (low == kLow || low == flag) return both(flag, high);
  if (low == kHigh || low == inverted(flag)) return either(inverted(flag), high);
  if (high == kLow || high == inverted(flag)) return but_not(low, flag);
  if (high == kHigh || high == flag) return either(flag, low);
  if (is_inverted(low)) return inverted(select(flag, inverted(high), inverted(low)));
  if (high == inverted(low) && low < flag) return add_gate({low, inverted(flag), flag});
  return add_gate({flag, high, low});
}

Literal Graph::both(Literal a, Literal b) {
  if (b < a) std::swap(a, b);
  if (a == kLow || a == inverted(b)) return kLow;
  if (a == kHigh || a == b) return b;
  const auto is_nand = [&](Literal literal) {
    const Net& net = nets_[net_of(literal)];
    return is_inverted(literal) && net.kind == Kind::gate && net.gate.low == kLow;
  };
  // `!(s & x) & !(!s & y)` is how AIGER spells a multiplexer.
  if (is_nand(a) && is_nand(b)) {
    const Gate p = nets_[net_of(a)].gate;
    const Gate q = nets_[net_of(b)].gate;
    for (const auto& [s, x] : {std::pair{p.select, p.high}, std::pair{p.high, p.select}}) {
      for (const auto& [t, y] : {std::pair{q.select, q.high}, std::pair{q.high, q.select}}) {
        if (t == inverted(s)) return inverted(select(s, x, y));
      }
    }
  }
  return add_gate({a, b, kLow});
}

Literal Graph::any(Wires bits) {
  for (std::size_t n = 0; n + 1 < bits.size(); n += 2) bits.push_back(either(bits[n], bits[n + 1]));
  return bits.empty() ? kLow : bits.back();
}

Literal Graph::differ(const Wires& a, const Wires& b) {
  Wires bits(std::max(a.size(), b.size()));
  for (std::size_t n = 0; n < bits.size(); ++n)
    bits[n] = differ(bit_or_low(a, n), bit_or_low(b, n));
  return any(std::move(bits));
}

Literal Graph::less(const Wires& a, const Wires& b) {
  Literal so_far = kLow;
  for (std::size_t n = 0; n < std::max(a.size(), b.size()); ++n) {
    so_far = select(differ(bit_or_low(a, n), bit_or_low(b, n)), bit_or_low(b, n), so_far);
  }
  return so_far;
}

Wires Graph::sum(const Wires& a, const Wires& b) {
  Wires result;
  Literal carry = kLow;
  for (std::size_t n = 0; n <= std::max(a.size(), b.size()); ++n) {
    const Literal odd = differ(bit_or_low(a, n), bit_or_low(b, n));
    result.push_back(differ(odd, carry));
    carry = select(odd, carry, bit_or_low(a, n));
  }
  return result;
}

std::vector<std::uint32_t> Graph::cone(const Wires& roots, ir::Reach reach) const {
  tsl::robin_set<std::uint32_t> seen;
  std::vector<std::uint32_t> found;
  const auto visit = [&](Literal literal) {
    if (net_of(literal) != 0 && seen.insert(net_of(literal)).second)
      found.push_back(net_of(literal));
  };
  std::ranges::for_each(roots, visit);
  for (std::size_t done = 0; done < found.size();) {
    const Net& net = nets_[found[done++]];
    if (net.kind == Kind::latch && reach == ir::Reach::this_step) continue;
    for (const Literal operand : {net.gate.select, net.gate.high, net.gate.low}) visit(operand);
  }
  std::ranges::sort(found);
  return found;
}

Wires constant_wires(const Bits& value) {
  Wires word;
  for (unsigned bit = 0; bit < value.width(); ++bit) word.push_back(value.bit(bit) ? kHigh : kLow);
  return word;
}

Wires add_netlist(Graph& graph, const Netlist& netlist, const Context& context) {
  const std::size_t first_latch = netlist.first_latch_net();
  Wires images{kLow};
  while (images.size() < first_latch) images.push_back(graph.input());
  while (images.size() < first_latch + netlist.latches.size()) images.push_back(graph.latch());
  const auto image = [&](Literal literal) { return signed_as(literal, images[net_of(literal)]); };
  for (const Gate& gate : netlist.gates) {
    if (images.size() % 65536 == 0) context.check();
    images.push_back(graph.select(image(gate.select), image(gate.high), image(gate.low)));
  }
  for (std::size_t n = 0; n < netlist.latches.size(); ++n) {
    graph.set_next(images[first_latch + n], image(netlist.latches[n].next));
  }
  return images;
}

Netlist netlist_of(const Graph& graph, std::vector<unsigned> widths, Wires& literals) {
  Netlist netlist{std::move(widths)};
  Wires images(graph.nets().size(), kLow);
  std::size_t count = 1;
  for (const Wires* leaves : {&graph.inputs(), &graph.latches()}) {
    for (const Literal leaf : *leaves) images[net_of(leaf)] = literal_of(count++);
  }
  const auto image = [&](Literal literal) { return signed_as(literal, images[net_of(literal)]); };
  for (std::size_t net = 0; net < images.size(); ++net) {
    const auto& [kind, gate] = graph.nets()[net];
    if (kind != Graph::Kind::gate) continue;
    images[net] = literal_of(count++);
    Gate& made =
        netlist.gates.emplace_back(Gate{image(gate.select), image(gate.high), image(gate.low)});
    // The earlier net is more often an input or a latch, which the search does well to ask first.
    if (made.low == kLow && made.high < made.select) std::swap(made.select, made.high);
  }
  for (const Literal latch : graph.latches()) netlist.latches.push_back({image(graph.next(latch))});
  for (Literal& literal : literals) literal = image(literal);
  return netlist;
}

void Copy::bind(const Wires& word, const Wires& image) {
  for (std::size_t bit = 0; bit < word.size(); ++bit) bind(word[bit], bit_or_low(image, bit));
}

std::optional<Literal> Copy::find(Literal literal) const {
  const auto found = images_.find(net_of(literal));
  if (found == images_.end()) return std::nullopt;
  return signed_as(literal, found->second);
}

Literal Copy::copy_leaf(std::uint32_t net) {
  if (&from_ == &to_) return literal_of(net);
  added_.push_back(literal_of(net));
  return from_.nets()[net].kind == Graph::Kind::input ? to_.input() : to_.latch();
}

Literal Copy::operator()(Literal literal) {
  for (std::vector<std::uint32_t> path{net_of(literal)}; !path.empty();) {
    const std::uint32_t net = path.back();
    if (images_.contains(net)) {
      path.pop_back();
      continue;
    }
    const Graph::Net source = from_.nets()[net];
    if (source.kind != Graph::Kind::gate) {
      images_[net] = copy_leaf(net);
      continue;
    }
    const std::optional<Literal> flag = find(source.gate.select);
    const std::optional<Literal> high = find(source.gate.high);
    const std::optional<Literal> low = find(source.gate.low);
    if (flag && high && low) {
      images_[net] = to_.select(*flag, *high, *low);
    } else {
      path.push_back(net_of(!flag  ? source.gate.select
                            : high ? source.gate.low
                                   : source.gate.high));
    }
  }
  return find(literal).value();
}

Wires Copy::operator()(const Wires& word) {
  Wires image;
  image.reserve(word.size());
  for (const Literal bit : word) image.push_back((*this)(bit));
  return image;
}

void Copy::close(const std::function<Literal(Literal, Literal)>& change) {
  for (; closed_ < added_.size(); ++closed_) {
    const Literal leaf = added_[closed_];
    if (from_.nets()[net_of(leaf)].kind != Graph::Kind::latch) continue;
    const Literal latch = (*this)(leaf);
    const Literal next = (*this)(from_.next(leaf));
    to_.set_next(latch, change ? change(latch, next) : next);
  }
}

}  // namespace shieldsynth::sat

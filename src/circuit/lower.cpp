#include "gate_builder.hpp"
#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/circuit/simplify.hpp"

namespace shieldsynth {
namespace {

using Literals = std::vector<Literal>;

/// Past this size a look-up's don't-cares are filled once for all its bits, which is quicker.
constexpr std::size_t kSmallLookup = 4000;

/// A multiplexer for each node under `root`, whose leaves `leaf_literal` translates.
template <class LeafLiteral>
Literal multiplexers(Diagrams& diagrams, Node root, const Literals& reads, GateBuilder& gates,
                     Literals& of_node, LeafLiteral&& leaf_literal) {
  of_node.resize(diagrams.size());
  const auto literal = [&](Node node) {
    return is_leaf(node) ? leaf_literal(node) : of_node[node];
  };
  diagrams.walk({&root, 1}, [&](Node node) {
    if (is_leaf(node)) return;
    of_node[node] = gates.select(reads[diagrams.variable(node)], literal(diagrams.high(node)),
                                 literal(diagrams.low(node)));
  });
  return literal(root);
}

Literals lower_lookup(const Lookup& lookup, const std::vector<Literals>& words, unsigned width,
                      GateBuilder& gates, const Context& context) {
  Literals reads;
  for (const WordBit& read : lookup.reads) reads.push_back(words[read.word][read.bit]);
  Diagrams diagrams(context);
  DontCareFiller filler(diagrams);
  const Node table = diagram_of(lookup, diagrams);
  const bool bit_by_bit = lookup.copies.empty() && lookup.branches.size() <= kSmallLookup;

  Literals result;
  Literals of_node;
  for (unsigned bit = 0; bit < width; ++bit) {
    const auto bit_of = [&](Node x) { return leaf((leaf_value(x) >> bit) & 1U); };
    if (bit_by_bit) {
      const Node own =
          diagrams.map_leaves(table, [&](Node x) { return x == kDontCare ? x : bit_of(x); });
      result.push_back(multiplexers(diagrams, filler.fill(own), reads, gates, of_node,
                                    [](Node x) { return x == kTrue ? kHigh : kLow; }));
      continue;
    }
    result.push_back(multiplexers(diagrams, filler.fill(table), reads, gates, of_node, [&](Node x) {
      if (lookup.copies.empty()) return bit_of(x) == kTrue ? kHigh : kLow;
      const Literals& copied = words[lookup.copies[leaf_value(x)]];
      return bit < copied.size() ? copied[bit] : kLow;
    }));
  }
  return result;
}

/// A latch starts at 0, so one for a bit that starts at 1 holds that bit inverted.
Literal as_stored(Literal literal, const Register& held, unsigned bit) {
  return ((held.initial >> bit) & 1U) != 0 ? inverted(literal) : literal;
}

}  // namespace

Netlist lower(const Circuit& circuit, const Context& context) {
  Netlist netlist;
  std::vector<Literals> words;
  for (const unsigned width : circuit.widths) words.emplace_back(width, kLow);
  std::size_t net = 1;
  for (const Bus& bus : circuit.signals) {
    netlist.widths.push_back(static_cast<unsigned>(bus.size()));
    for (const WordBit& at : bus) words[at.word][at.bit] = literal_of(net++);
  }
  for (const Register& held : circuit.registers) {
    for (unsigned bit = 0; bit < circuit.widths[held.present]; ++bit) {
      words[held.present][bit] = as_stored(literal_of(net++), held, bit);
      netlist.latches.push_back({kLow, held.part});
    }
  }

  {
    GateBuilder gates(netlist, context);
    const std::vector<bool> needed = words_needed(circuit, port_words(circuit), true);
    for (const Lookup& lookup : circuit.lookups) {
      if (!needed[lookup.result]) continue;
      gates.set_part(lookup.part);
      words[lookup.result] =
          lower_lookup(lookup, words, circuit.widths[lookup.result], gates, context);
    }
  }

  auto latch = netlist.latches.begin();
  for (const Register& held : circuit.registers) {
    for (unsigned bit = 0; bit < circuit.widths[held.present]; ++bit) {
      (latch++)->next = as_stored(words[held.next][bit], held, bit);
    }
  }
  for (const Bus& bus : circuit.corrected) {
    Literals& bits = netlist.corrected.emplace_back();
    for (const WordBit& at : bus) bits.push_back(words[at.word][at.bit]);
  }
  const auto flag = [&](std::optional<WordId> word) {
    return word ? std::optional(words[*word][0]) : std::nullopt;
  };
  netlist.deviating = flag(circuit.deviating);
  netlist.recovering = flag(circuit.recovering);
  netlist.assumption_broken = flag(circuit.assumption_broken);
  sweep(netlist);
  return netlist;
}

}  // namespace shieldsynth

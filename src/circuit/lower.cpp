#include <atomic>
#include <mutex>
#include <utility>

#include "gate_builder.hpp"
#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/circuit/simplify.hpp"

namespace shieldsynth {
namespace {

using Literals = std::vector<Literal>;

/// Some bits of a look-up's result, whose don't-cares are filled together.
struct Piece {
  const Lookup* lookup;
  unsigned first_bit;
  unsigned end_bit;
};

/// A small look-up is filled a bit at a time, which leaves more to merge.
std::vector<Piece> pieces_of(const Circuit& circuit, std::size_t small_lookup) {
  const std::vector<bool> needed = words_needed(circuit, port_words(circuit), true);
  std::vector<Piece> pieces;
  for (const Lookup& lookup : circuit.lookups) {
    if (!needed[lookup.result]) continue;
    const unsigned width = circuit.widths[lookup.result];
    const unsigned step =
        lookup.copies.empty() && lookup.branches.size() <= small_lookup ? 1 : width;
    for (unsigned bit = 0; bit < width; bit += step) pieces.push_back({&lookup, bit, bit + step});
  }
  return pieces;
}

Lookup filled(const Piece& piece, const Context& context) {
  const Lookup& lookup = *piece.lookup;
  const bool one_bit = lookup.copies.empty() && piece.first_bit + 1 == piece.end_bit;
  Diagrams diagrams(context);
  const Node table = diagram_of(lookup, diagrams, one_bit ? 1U << piece.first_bit : UINT32_MAX);
  Lookup result{.copies = lookup.copies};
  set_diagram(result, diagrams, DontCareFiller(diagrams).fill(table),
              [&](Variable read) { return lookup.reads[read]; });
  return result;
}

/// One bit of a filled look-up, as a multiplexer for each branch.
Literal multiplexers(const Lookup& lookup, unsigned bit, const std::vector<Literals>& words,
                     GateBuilder& gates) {
  Literals reads;
  for (const WordBit& read : lookup.reads) reads.push_back(words[read.word][read.bit]);
  Literals of_branch;
  of_branch.reserve(lookup.branches.size());
  const auto literal = [&](Node node) {
    if (!is_leaf(node)) return of_branch[node];
    if (lookup.copies.empty()) return ((leaf_value(node) >> bit) & 1U) != 0 ? kHigh : kLow;
    const Literals& copied = words[lookup.copies[leaf_value(node)]];
    return bit < copied.size() ? copied[bit] : kLow;
  };
  for (const Lookup::Branch& branch : lookup.branches) {
    of_branch.push_back(
        gates.select(reads[branch.read], literal(branch.high), literal(branch.low)));
  }
  return literal(lookup.root);
}

/// Pieces are filled side by side. Gates are numbered in the pieces' order, by one thread at a
/// time, while the others go on filling.
void add_gates(const Circuit& circuit, std::vector<Literals>& words, Netlist& netlist,
               std::size_t small_lookup, const Context& context) {
  const std::vector<Piece> pieces = pieces_of(circuit, small_lookup);
  if (pieces.empty()) return;
  std::vector<Lookup> tables(pieces.size());
  std::vector<std::atomic<bool>> ready(pieces.size());

  GateBuilder gates(netlist, context);
  std::mutex gates_mutex;
  std::size_t added = 0;
  const auto add_ready = [&] {
    while (added < pieces.size() && ready[added]) {
      // If a limit is met part way through a piece, no other thread may go on from there.
      const std::size_t i = std::exchange(added, pieces.size());
      const Piece& piece = pieces[i];
      const Lookup table = std::move(tables[i]);
      gates.set_part(piece.lookup->part);
      for (unsigned bit = piece.first_bit; bit < piece.end_bit; ++bit) {
        words[piece.lookup->result][bit] = multiplexers(table, bit, words, gates);
      }
      added = i + 1;
    }
  };
  const auto fill = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      tables[i] = filled(pieces[i], context);
      ready[i] = true;
      if (const std::unique_lock lock{gates_mutex, std::try_to_lock}) add_ready();
    }
  };

  constexpr std::size_t kNanosecondsPerBranch = 100;
  std::size_t branches = 0;
  for (const Piece& piece : pieces) branches += piece.lookup->branches.size();
  context.parallel_for(pieces.size(), kNanosecondsPerBranch * branches / pieces.size(), fill);
  add_ready();
}

/// A latch starts at 0, so one for a bit that starts at 1 holds that bit inverted.
Literal as_stored(Literal literal, const Register& held, unsigned bit) {
  return ((held.initial >> bit) & 1U) != 0 ? inverted(literal) : literal;
}

}  // namespace

Netlist lower(const Circuit& circuit, const Context& context, std::size_t small_lookup) {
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

  add_gates(circuit, words, netlist, small_lookup, context);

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

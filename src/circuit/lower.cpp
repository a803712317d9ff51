#include "shieldsynth/circuit/lower.hpp"

#include <fmt/format.h>

#include <atomic>
#include <mutex>
#include <utility>

#include "shieldsynth/ir/tables.hpp"
#include "word_gates.hpp"

namespace shieldsynth {
namespace {

using Literals = std::vector<Literal>;

/// Some bits of a table's result, whose don't-cares are filled together.
struct Piece {
  ir::Id word;
  unsigned first_bit;
  unsigned end_bit;
};

/// Tables are filled side by side. Gates are numbered in the words' order, by one thread at a time,
/// while the others go on filling.
class Lowering {
 public:
  Lowering(const ir::Module& module, std::vector<ir::Id> cone, Lowered& lowered,
           const Context& context)
      : module_(module),
        cone_(std::move(cone)),
        bits_(lowered.bits),
        context_(context),
        gates_(lowered.netlist, context) {}

  void run(std::size_t small_lookup) {
    constexpr std::size_t kNanosecondsPerBranch = 100;
    std::size_t branches = 0;
    for (const ir::Id id : cone_) {
      if (module_[id].op != ir::Op::table) continue;
      const unsigned width = module_.width(id);
      const unsigned step = table_of(id).branches.size() <= small_lookup ? 1 : width;
      for (unsigned bit = 0; bit < width; bit += step) {
        pieces_.push_back({id, bit, bit + step});
        branches += table_of(id).branches.size();
      }
    }
    tables_.resize(pieces_.size());
    ready_ = std::vector<std::atomic<bool>>(pieces_.size());
    if (!pieces_.empty()) {
      context_.parallel_for(pieces_.size(), kNanosecondsPerBranch * branches / pieces_.size(),
                            [&](std::size_t begin, std::size_t end) { fill(begin, end); });
    }
    add_ready();
    add_words_before(ir::Id{UINT32_MAX});
  }

 private:
  [[nodiscard]] const ir::Table& table_of(ir::Id id) const {
    return *module_.tables[module_[id].index];
  }

  void fill(std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Piece& piece = pieces_[i];
      const bool one_bit = piece.first_bit + 1 == piece.end_bit;
      tables_[i] =
          ir::filled(table_of(piece.word), context_, one_bit ? 1U << piece.first_bit : UINT32_MAX);
      ready_[i] = true;
      if (const std::unique_lock lock{mutex_, std::try_to_lock}) add_ready();
    }
  }

  void add_ready() {
    while (added_ < pieces_.size() && ready_[added_]) {
      // If a limit is met part way through a piece, no other thread may go on from there.
      const std::size_t i = std::exchange(added_, pieces_.size());
      const Piece& piece = pieces_[i];
      add_words_before(piece.word);
      const ir::Table table = std::move(tables_[i]);
      Literals reads;
      for (const ir::Id read : module_[piece.word].operands) reads.push_back(bits_[read][0]);
      for (unsigned bit = piece.first_bit; bit < piece.end_bit; ++bit) {
        bits_[piece.word].push_back(multiplexers(table, reads, bit));
      }
      added_ = i + 1;
    }
  }

  void add_words_before(ir::Id end) {
    for (; done_ < cone_.size() && cone_[done_] < end; ++done_) {
      const ir::Id id = cone_[done_];
      if (bits_[id].empty()) bits_[id] = gates_of(module_, id, bits_, gates_);
    }
  }

  /// One bit of a filled table, as a multiplexer for each branch.
  Literal multiplexers(const ir::Table& table, const Literals& reads, unsigned bit) {
    Literals of_branch;
    of_branch.reserve(table.branches.size());
    const auto literal = [&](Node node) {
      if (!is_leaf(node)) return of_branch[node];
      return ((leaf_value(node) >> bit) & 1U) != 0 ? kHigh : kLow;
    };
    for (const ir::Table::Branch& branch : table.branches) {
      of_branch.push_back(
          gates_.select(reads[branch.read], literal(branch.high), literal(branch.low)));
    }
    return literal(table.root);
  }

  const ir::Module& module_;
  std::vector<ir::Id> cone_;
  std::vector<Literals>& bits_;
  const Context& context_;
  GateBuilder gates_;
  std::vector<Piece> pieces_;
  std::vector<ir::Table> tables_;
  std::vector<std::atomic<bool>> ready_;
  std::mutex mutex_;
  std::size_t added_ = 0;
  std::size_t done_ = 0;
};

/// A latch starts at 0, so one for a bit that starts at 1 holds that bit inverted.
Literal as_stored(Literal literal, const ir::Register& held, unsigned bit) {
  return held.initial.bit(bit) ? inverted(literal) : literal;
}

}  // namespace

void require_gates(const ir::Module& module, std::span<const ir::Id> words) {
  for (const ir::Id id : words) {
    if (module[id].op != ir::Op::search) continue;
    throw Error(
        Status::limit,
        fmt::format(
            "this shield searches a map of {} waypoints as it runs, so it has no gates for "
            "hardware or a proof; write it as .h, .py or .html, or have a table of ways with "
            "--engine explicit, on up to 16384 waypoints",
            module.networks[module[id].index]->count()));
  }
}

Lowered lower(const ir::Module& module, std::span<const ir::Id> results, const Context& context,
              std::size_t small_lookup) {
  Lowered lowered{.bits = std::vector<Literals>(module.words.size())};
  Netlist& netlist = lowered.netlist;
  std::size_t net = 1;
  for (const ir::Input& input : module.inputs) {
    netlist.widths.push_back(module.width(input.value));
    for (unsigned bit = 0; bit < netlist.widths.back(); ++bit) {
      lowered.bits[input.value].push_back(literal_of(net++));
    }
  }
  for (const ir::Register& held : module.registers) {
    for (unsigned bit = 0; bit < module.width(held.present); ++bit) {
      lowered.bits[held.present].push_back(as_stored(literal_of(net++), held, bit));
    }
  }
  netlist.latches.resize(module.register_bits());
  std::vector<ir::Id> cone = cone_of(module, results, ir::Reach::through_registers);
  require_gates(module, cone);
  Lowering(module, std::move(cone), lowered, context).run(small_lookup);

  auto latch = netlist.latches.begin();
  for (const ir::Register& held : module.registers) {
    const Literals& next = lowered.bits[held.next];
    for (unsigned bit = 0; bit < module.width(held.present); ++bit, ++latch) {
      if (!next.empty()) latch->next = as_stored(next[bit], held, bit);
    }
  }
  return lowered;
}

Netlist lower(const ShieldCircuit& circuit, const Context& context, std::size_t small_lookup) {
  Lowered lowered = lower(circuit.module, circuit.ports(), context, small_lookup);
  Netlist& netlist = lowered.netlist;
  netlist.corrected.resize(circuit.corrected.size());
  for (std::size_t signal = circuit.input_count; signal < circuit.corrected.size(); ++signal) {
    netlist.corrected[signal] = lowered.bits[circuit.corrected[signal]];
  }
  for (const Flag& flag : circuit.flags) {
    netlist.flags.push_back({flag.name, flag.role, lowered.bits[flag.value][0]});
  }
  sweep(netlist);
  return std::move(netlist);
}

}  // namespace shieldsynth

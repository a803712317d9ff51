// The gates of a module's tables, one table at a time, for a hardware language to spell.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "hardware_words.hpp"
#include "shieldsynth/circuit/lower.hpp"

namespace shieldsynth {

/// A gate's line is `start`, its name, `becomes`, the gate, and `;`.
struct GateSpelling {
  std::string_view start;
  std::string_view becomes;
  std::string_view invert;
  std::string_view both;
  std::array<std::string_view, 2> choice;  ///< Between the three operands of a multiplexer.
  bool select_comes_first = true;          ///< Or else second.
  std::array<std::string_view, 2> levels;
};

/// These are the gates that `lower` makes and the report counts. Linear in them.
class TableGates {
 public:
  /// The text of a word of one bit, or of its inverse, to stand beside any operator.
  using SpellRead = std::function<std::string(ir::Id, bool inverted)>;

  /// A gate is called `prefix` and a number.
  TableGates(const HardwareWords& words, const std::vector<ir::Id>& results, std::string prefix,
             const GateSpelling& spelling, const Context& context);

  /// Appends the gates that no earlier table had, and gives the result's bits, the highest first.
  std::vector<std::string> write(ir::Id table, const SpellRead& spell_read, std::string& text);

  [[nodiscard]] std::size_t most_gates() const { return lowered_.netlist.gates.size(); }
  /// The gates so far have the numbers below this.
  [[nodiscard]] std::uint32_t written() const { return written_; }

 private:
  struct Read {
    ir::Id word;
    Literal literal;
    std::array<std::string, 2> texts;  ///< As it is and inverted, once they are asked for.
  };

  [[nodiscard]] bool is_known(Literal literal) const;
  void write_below(Literal root, std::string& text);
  void write_gate(std::uint32_t net, std::string& text);
  void append(Literal literal, std::string& text);

  const ir::Module& module_;
  std::string prefix_;
  GateSpelling spelling_;
  Context context_;
  Lowered lowered_;
  std::size_t first_gate_ = 0;
  std::uint32_t written_ = 0;
  /// By net, each counted from 1: the gate's number, and its place in `reads_`.
  std::vector<std::uint32_t> numbers_;
  std::vector<std::uint32_t> places_;
  std::vector<Read> reads_;
  const SpellRead* spell_read_ = nullptr;
};

/// For the comment above a table: what it gives, and from which names.
std::string about_table(const HardwareWords& words, ir::Id table);

}  // namespace shieldsynth

// Puts a module together from diagrams over the letter and over fields of state.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "nearest.hpp"
#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth {

/// Where the bits of a field lie among the variables above the letter's.
enum FieldPlace : Variable {};

inline constexpr FieldPlace kFirstField{0};
inline constexpr FieldPlace kSecondField{64};

/// The low bits of a word, standing for the variables of `place` with the highest bit first.
struct Field {
  FieldPlace place;
  ir::Id word;
  unsigned width;
};

struct TableEntry {
  std::uint64_t code;
  Node value;  ///< A leaf, or a diagram over later variables.
};

/// The diagram that has each entry's value at its code, and `kDontCare` at all other codes. The
/// entries must be in increasing order, and are used up.
Node table_of(Diagrams& diagrams, FieldPlace place, std::size_t width,
              std::span<TableEntry> entries);

/// What a reader is told of a table.
struct Label {
  std::string name;   ///< Of its result.
  std::string about;  ///< What it reads and gives.
};

/// The outputs, as a word for each group of `Nearest`.
using Outputs = std::vector<ir::Id>;

/// A width of 0 gives a word of one bit that nothing reads.
class CircuitBuilder {
 public:
  CircuitBuilder(const Alphabet& alphabet, const Nearest& nearest);

  [[nodiscard]] Diagrams& diagrams() const { return alphabet_.diagrams(); }
  [[nodiscard]] const Outputs& design() const { return design_; }
  [[nodiscard]] ir::Builder& words() { return words_; }

  /// Puts `prefix` before the names of the registers and tables that are added from now on.
  void set_prefix(std::string prefix) { prefix_ = std::move(prefix); }
  ir::Id add_register(ir::Register held, unsigned width);

  /// The look-up of `table` on the fields, the inputs and the design's outputs or else `outputs`.
  ir::Id add(const Label& label, ir::TableOfDiagram table, unsigned width,
             const std::vector<Field>& fields, const Outputs* outputs = nullptr);
  /// The same for a diagram in the alphabet's store.
  ir::Id lookup(const Label& label, Node table, unsigned width, const std::vector<Field>& fields,
                const Outputs* outputs = nullptr) {
    return add(label, ir::table_of_diagram(diagrams(), table), width, fields, outputs);
  }
  /// Looks up the table of each group.
  Outputs correct(const Label& label, const Correction& tables, const std::vector<Field>& fields,
                  const Outputs* outputs = nullptr);

  /// The one of `words` whose index the diagram over `field` gives.
  ir::Id one_of(Node index, const Field& field, const std::vector<ir::Id>& words);
  Outputs select(const std::string& name, ir::Id flag, const Outputs& then,
                 const Outputs& otherwise);

  /// By signal: the inputs, and then these outputs.
  std::vector<ir::Id> letter(const Outputs& outputs);

 private:
  /// The word of `Outputs` that holds an output's bit, and the bit's place in it.
  struct Place {
    std::size_t group = 0;
    unsigned bit = 0;
  };

  ir::Id bit_for(Variable variable, const std::vector<Field>& fields, const Outputs& outputs);
  [[nodiscard]] std::string name_of_group(std::size_t group) const;

  const Alphabet& alphabet_;
  const Nearest& nearest_;
  ir::Builder words_;
  std::string prefix_;
  std::vector<ir::Id> signals_;
  std::vector<std::vector<Place>> places_;  ///< By signal and bit.
  Outputs design_;
};

}  // namespace shieldsynth

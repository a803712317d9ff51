// Puts a circuit together from diagrams over the letter and over fields of state.
#pragma once

#include <functional>
#include <vector>

#include "nearest.hpp"
#include "shieldsynth/circuit/circuit.hpp"

namespace shieldsynth {

/// Where the bits of a field lie among the variables above the letter's.
enum FieldPlace : Variable {};

inline constexpr FieldPlace kFirstField{0};
inline constexpr FieldPlace kSecondField{64};

/// Some bits of the circuit, standing for the variables of `place` with the highest bit first.
struct Field {
  FieldPlace place;
  Bus bits;
};

struct TableEntry {
  std::uint64_t code;
  Node value;  ///< A leaf, or a diagram over later variables.
};

/// The diagram that has each entry's value at its code, and `kDontCare` at all other codes. The
/// entries must be in increasing order, and are used up.
Node table_of(Diagrams& diagrams, FieldPlace place, std::size_t width,
              std::span<TableEntry> entries);

/// The outputs, as a word for each group of `Nearest`.
using Outputs = std::vector<WordId>;

class CircuitBuilder {
 public:
  CircuitBuilder(const Alphabet& alphabet, const Nearest& nearest);

  [[nodiscard]] Diagrams& diagrams() const { return alphabet_.diagrams(); }
  [[nodiscard]] const Outputs& design() const { return design_; }
  /// The low `width` bits of a word.
  static Bus bits_of(WordId word, unsigned width);

  /// Returns the present value. It stays as it is unless `set_next` is called.
  WordId add_register(Section part, std::string holds, unsigned width, std::uint32_t initial = 0);
  void set_next(WordId present, WordId next);

  /// The look-up of `table`, from `store`, on the fields, the inputs and the design's outputs or
  /// else `outputs`. Threads with stores of their own may call this at once.
  Lookup compile(Diagrams& store, Node table, const std::vector<Field>& fields,
                 const Outputs* outputs = nullptr) const;
  WordId add(Section part, Lookup lookup, unsigned width);
  /// Both of those, from the alphabet's store.
  WordId lookup(Section part, Node table, unsigned width, const std::vector<Field>& fields,
                const Outputs* outputs = nullptr) {
    return add(part, compile(diagrams(), table, fields, outputs), width);
  }
  /// Evaluates the table of each group.
  Outputs correct(Section part, const Correction& tables, const std::vector<Field>& fields);

  WordId select(Section part, WordId flag, WordId then, WordId otherwise);
  Outputs select(Section part, WordId flag, const Outputs& then, const Outputs& otherwise);
  WordId either(Section part, WordId a, WordId b) { return select(part, a, a, b); }
  WordId both(Section part, WordId a, WordId b) { return select(part, a, b, a); }
  WordId differs_from_design(const Outputs& outputs);

  /// The circuit, with its ports still to be set but for the corrected outputs.
  Circuit finish(const Outputs& corrected) &&;

  WordId add_word(unsigned width);

 private:
  [[nodiscard]] WordBit letter_bit(Variable variable, const Outputs& outputs) const;

  const Alphabet& alphabet_;
  Circuit circuit_;
  Outputs design_;
};

}  // namespace shieldsynth

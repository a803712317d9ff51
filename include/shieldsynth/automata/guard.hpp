// Conditions on a letter: as Boolean diagrams, and as text in the user's own names.
#pragma once

#include <span>
#include <string>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// The letters in which each code names a value.
Node valid_letters(const Alphabet& alphabet);

/// The letters at which a shape has an edge.
Node allowed_letters(Diagrams& diagrams, Node shape);

/// The Boolean `condition`, with the inputs fixed to those of `letter`.
Node given_inputs(const Alphabet& alphabet, Node condition, std::span<const Code> letter);

/// Writes Boolean diagrams in the specification language, such as `req && loc in {2, 4} || stop`.
/// The text is exact on the letters of `valid_letters`, unless `...` shows that it was cut short.
class GuardWriter {
 public:
  explicit GuardWriter(const Alphabet& alphabet);

  /// Each term costs a pass over the diagram for each signal in it. Results are remembered.
  std::string operator()(Node condition);

 private:
  using Term = std::vector<Node>;  ///< By signal: its values.

  [[nodiscard]] Node conjoined(const Term& term) const;
  [[nodiscard]] Term widest_term(const Letter& letter, Node outside) const;
  [[nodiscard]] std::string term_text(const Term& term) const;
  [[nodiscard]] std::string values_text(std::size_t index, Node values) const;

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Term valid_;
  HashMap<std::uint32_t, std::string> texts_;
};

}  // namespace shieldsynth

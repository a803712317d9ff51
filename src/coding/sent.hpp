// Diagrams over two copies of the outputs. A bit's own variable holds it as the design gave it, and
// the odd variable after that as the shield sends it.
#pragma once

#include "shieldsynth/automata/alphabet.hpp"

namespace shieldsynth {

constexpr bool is_sent(Variable variable) { return variable % 2 == 1; }

class SentOutputs {
 public:
  explicit SentOutputs(const Alphabet& alphabet)
      : alphabet_(alphabet), diagrams_(alphabet.diagrams()) {}

  /// A diagram over one letter, reading the outputs as they are sent.
  Node moved(Node diagram);
  /// The design's letters at which the Boolean `condition` holds for some output sent.
  Node for_some(Node condition);
  /// Where the output is sent as the design gave it.
  Node unchanged(std::size_t signal);
  /// Where the number sent is at most the design's, or with `above` at least.
  Node beside_design(std::size_t signal, bool above);

 private:
  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Diagrams::Operation move_ = diagrams_.new_operation();
  Diagrams::Operation for_some_ = diagrams_.new_operation();
};

}  // namespace shieldsynth

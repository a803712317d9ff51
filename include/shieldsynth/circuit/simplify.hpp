// Spends a circuit's don't-cares on smaller diagrams.
#pragma once

#include "shieldsynth/circuit/circuit.hpp"

namespace shieldsynth {

/// Fills in the `kDontCare` leaves of diagrams, dropping a test wherever its two sides agree on all
/// that matters.
class DontCareFiller {
 public:
  explicit DontCareFiller(Diagrams& diagrams);

  /// A diagram that equals `node` wherever that cares. It has no `kDontCare` leaf.
  Node fill(Node node);
  /// The diagram that cares where either does, or none if they differ at a point where both care.
  std::optional<Node> merge(Node a, Node b);

 private:
  Node fill_from(Node node);
  bool compatible(Node a, Node b);

  Diagrams& diagrams_;
  Diagrams::Operation compatible_;
  Diagrams::Operation merge_;
  std::vector<Node> filled_;  ///< By node; `kDontCare` until it is known.
};

/// The look-up's diagram in `diagrams`, with the variable `i` for `reads[i]`.
/// Its leaves keep only the bits of `mask`.
Node diagram_of(const Lookup& lookup, Diagrams& diagrams, std::uint32_t mask = UINT32_MAX);

/// Sets the look-up's `root`, `branches` and `reads` from a diagram. `source` gives the bit that a
/// variable stands for.
void set_diagram(Lookup& lookup, Diagrams& diagrams, Node root,
                 const std::function<WordBit(Variable)>& source);

/// The same behaviour from every reachable state, with no `kDontCare` leaf and with no look-up or
/// register that the ports, `allowed` and `misstep` do not need: the form that software runs.
Circuit simplified(const Circuit& circuit, const Context& context);

}  // namespace shieldsynth

// Spends the don't-cares of a diagram on making it smaller.
#pragma once

#include <optional>
#include <vector>

#include "shieldsynth/diagrams/diagrams.hpp"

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

}  // namespace shieldsynth

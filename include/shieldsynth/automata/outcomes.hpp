// Splits the inputs by what the outputs can then bring about.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

/// Equal lists of leaves get one number, across all the diagrams given.
class Outcomes {
 public:
  explicit Outcomes(const Alphabet& alphabet);

  /// The diagram over the inputs alone whose leaf numbers the list of leaves that `diagram` has
  /// for some output. Linear in the diagram where the inputs come first.
  Node by_input(Node diagram);

  [[nodiscard]] std::size_t size() const { return lists_.size(); }
  /// In increasing order. Valid until the next `by_input`.
  std::span<const Node> operator[](std::size_t list) const { return lists_[list]; }

 private:
  Node all_leaves(Node diagram);
  Node united(Node a, Node b);

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Diagrams::Operation by_input_;
  Diagrams::Operation unite_;
  ListInterner<Node> lists_;
  std::vector<Node> list_;
  std::vector<std::uint64_t> seen_;
};

}  // namespace shieldsynth

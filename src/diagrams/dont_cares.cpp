#include "shieldsynth/diagrams/dont_cares.hpp"

#include <algorithm>

namespace shieldsynth {

DontCareFiller::DontCareFiller(Diagrams& diagrams)
    : diagrams_(diagrams),
      compatible_(diagrams.new_operation()),
      merge_(diagrams.new_operation()) {}

bool DontCareFiller::compatible(Node a, Node b) {
  if (a == b || a == kDontCare || b == kDontCare) return true;
  if (is_leaf(a) && is_leaf(b)) return false;
  return kTrue == diagrams_.cached(compatible_, a, b, [&] {
    const Variable top = std::min(diagrams_.variable(a), diagrams_.variable(b));
    const auto side = [&](bool value) {
      return compatible(diagrams_.cofactor(a, top, value), diagrams_.cofactor(b, top, value));
    };
    return side(false) && side(true) ? kTrue : kFalse;
  });
}

std::optional<Node> DontCareFiller::merge(Node a, Node b) {
  if (!compatible(a, b)) return std::nullopt;
  return diagrams_.apply(merge_, a, b, [](Node x, Node y) -> std::optional<Node> {
    if (x == y || y == kDontCare) return x;
    if (x == kDontCare) return y;
    return std::nullopt;
  });
}

Node DontCareFiller::fill(Node node) { return node == kDontCare ? leaf(0) : fill_from(node); }

Node DontCareFiller::fill_from(Node node) {
  if (is_leaf(node)) return node;
  if (node >= filled_.size()) filled_.resize(diagrams_.size(), kDontCare);
  if (filled_[node] != kDontCare) return filled_[node];
  Node result = kDontCare;
  if (const auto both = merge(diagrams_.low(node), diagrams_.high(node))) {
    result = fill_from(*both);
  } else {
    const Node low = fill_from(diagrams_.low(node));
    result = diagrams_.branch(diagrams_.variable(node), low, fill_from(diagrams_.high(node)));
  }
  return filled_[node] = result;
}

}  // namespace shieldsynth

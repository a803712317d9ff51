#include "nearest_integer.hpp"

namespace shieldsynth {
namespace {

/// Works on ranks: codes with any sign bit inverted, which are in the order of their values.
class IntegerNearest {
 public:
  IntegerNearest(const Alphabet& alphabet, std::size_t signal)
      : alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        signal_(signal),
        width_(alphabet.signals()[signal].type.width()),
        is_signed_(alphabet.signals()[signal].type.is_signed()) {}

  std::vector<Node> correct(Node offered) {
    const Neighbour below = neighbour(offered, false);
    const Neighbour above = neighbour(offered, true);
    const Node take_above = diagrams_.choose(below.exists, above_wins(below, above), kTrue);
    std::vector<Node> code;
    for (unsigned bit = 0; bit < width_; ++bit) {
      const Node rank = diagrams_.choose(take_above, above.rank[bit], below.rank[bit]);
      code.push_back(is_sign(bit) ? diagrams_.negation(rank) : rank);
    }
    return code;
  }

 private:
  struct Neighbour {
    Node exists;
    std::vector<Node> rank;
  };

  [[nodiscard]] bool is_sign(unsigned bit) const { return is_signed_ && bit + 1 == width_; }
  Node design_bit(unsigned bit) {
    return diagrams_.literal(alphabet_.variable(signal_, bit), !is_sign(bit));
  }
  Node corrected_bit(unsigned bit) {
    return diagrams_.literal(alphabet_.variable(signal_, bit) + 1, !is_sign(bit));
  }
  Node differ(Node a, Node b) { return diagrams_.choose(a, diagrams_.negation(b), b); }
  Node for_some_corrected(Node condition) {
    return diagrams_.abstract(
        for_some_, condition, [](Variable variable) { return variable % 2 == 1; },
        [&](Node a, Node b) { return diagrams_.disjunction(a, b); });
  }

  /// The first offered value from the design's, upwards or downwards.
  Neighbour neighbour(Node offered, bool upwards) {
    Node on_that_side = kTrue;
    for (unsigned bit = 0; bit < width_; ++bit) {
      on_that_side = diagrams_.choose(differ(design_bit(bit), corrected_bit(bit)),
                                      upwards ? corrected_bit(bit) : design_bit(bit), on_that_side);
    }
    Node left = diagrams_.conjunction(offered, on_that_side);
    Neighbour found{for_some_corrected(left), std::vector<Node>(width_)};
    for (unsigned bit = width_; bit-- > 0;) {
      const Node nearer = diagrams_.conjunction(
          left, upwards ? diagrams_.negation(corrected_bit(bit)) : corrected_bit(bit));
      const Node can = for_some_corrected(nearer);
      left = diagrams_.choose(can, nearer, left);
      found.rank[bit] = upwards ? diagrams_.negation(can) : can;
    }
    return found;
  }

  /// Where the design's value is past the middle of its two neighbours.
  Node above_wins(const Neighbour& below, const Neighbour& above) {
    const Node both = diagrams_.conjunction(below.exists, above.exists);
    // A tie goes up only across zero, as a negative number has the larger code.
    Node wins =
        is_signed_ ? diagrams_.conjunction(above.rank.back(), diagrams_.negation(below.rank.back()))
                   : kFalse;
    Node carry = kFalse;
    for (unsigned bit = 0; bit <= width_; ++bit) {
      const auto bit_of = [&](const Neighbour& side) {
        return bit < width_ ? diagrams_.conjunction(both, side.rank[bit]) : kFalse;
      };
      const Node half = differ(bit_of(below), bit_of(above));
      const Node doubled = bit > 0 ? design_bit(bit - 1) : kFalse;
      wins = diagrams_.choose(differ(differ(half, carry), doubled), doubled, wins);
      carry = diagrams_.choose(half, carry, bit_of(below));
    }
    return diagrams_.conjunction(both, wins);
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  std::size_t signal_;
  unsigned width_;
  bool is_signed_;
  Diagrams::Operation for_some_ = diagrams_.new_operation();
};

}  // namespace

std::vector<Node> nearest_integer(const Alphabet& alphabet, std::size_t signal, Node offered) {
  return IntegerNearest(alphabet, signal).correct(offered);
}

}  // namespace shieldsynth

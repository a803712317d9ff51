// Whole numbers as a diagram for each bit, so that no operation visits every value.
#pragma once

#include <vector>

#include "timeline.hpp"

namespace shieldsynth::language {

/// Two's complement, the lowest bit first; the last bit repeats for ever. No operation wraps.
using Word = std::vector<Node>;

class Arithmetic {
 public:
  explicit Arithmetic(Timeline& timeline) : timeline_(timeline) {}

  static Word constant(Integer value);
  /// A signal's value `step` steps from now. A code that names none is read as the nearest.
  Word signal(std::size_t signal, std::size_t step);

  Word sum(const Word& a, const Word& b);
  Word scaled(Word a, Integer factor);
  Node equal(const Word& a, const Word& b);
  Node less(const Word& a, const Word& b);

 private:
  Word chosen(Node condition, const Word& then, const Word& otherwise);

  Timeline& timeline_;
};

}  // namespace shieldsynth::language

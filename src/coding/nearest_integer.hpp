// The nearest offered value of one integer output, by bitwise arithmetic on Boolean diagrams. A
// diagram of distances would have a leaf for each number.
#pragma once

#include "shieldsynth/automata/alphabet.hpp"

namespace shieldsynth {

/// `offered` speaks of the design's letter, and of `signal` by the odd variable after each bit's
/// own. The result has each bit of the corrected code, lowest first, over the design's letter. Ties
/// go to the smaller code.
std::vector<Node> nearest_integer(const Alphabet& alphabet, std::size_t signal, Node offered);

}  // namespace shieldsynth

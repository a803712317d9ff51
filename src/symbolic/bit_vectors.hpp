// Unsigned arithmetic on numbers whose bits are diagrams.
#pragma once

#include <vector>

#include "shieldsynth/base/bits.hpp"
#include "shieldsynth/bdd/bdd.hpp"

namespace shieldsynth::symbolic {

/// Bit 0 first. The empty one is the number 0.
using BitVector = std::vector<bdd::Bdd>;

BitVector vector_of(const std::vector<bdd::Variable>& variables);
bdd::Bdd is_nonzero(const BitVector& a);
/// Whether `a <= b + offset`.
bdd::Bdd is_at_most(const BitVector& a, const BitVector& b, Integer offset);
/// `a` less 2 to the power `place`, or 0 if that is negative.
BitVector lessened(BitVector a, std::size_t place);

}  // namespace shieldsynth::symbolic

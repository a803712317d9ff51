#include "bit_vectors.hpp"

#include <algorithm>

namespace shieldsynth::symbolic {
namespace {

/// Of `width` bits, which must hold the sum.
BitVector plus(BitVector a, Integer constant, std::size_t width) {
  a.resize(width);
  bdd::Bdd carry;
  for (bdd::Bdd& bit : a) {
    const bool one = (constant & 1) != 0;
    constant >>= 1;
    const bdd::Bdd carried = one ? bit | carry : bit & carry;
    bit = one ? !(bit ^ carry) : bit ^ carry;
    carry = carried;
  }
  return a;
}

}  // namespace

BitVector vector_of(const std::vector<bdd::Variable>& variables) {
  BitVector bits;
  for (const bdd::Variable variable : variables) bits.push_back(bdd::variable(variable));
  return bits;
}

bdd::Bdd is_nonzero(const BitVector& a) {
  bdd::Bdd any;
  for (const bdd::Bdd& bit : a) any |= bit;
  return any;
}

bdd::Bdd is_at_most(const BitVector& a, const BitVector& b, Integer offset) {
  const Integer to_a = std::max<Integer>(-offset, 0);
  const Integer to_b = std::max<Integer>(offset, 0);
  const std::size_t width =
      1 + std::max({a.size(), b.size(), std::size_t{width_of(0, to_a + to_b)}});
  const BitVector left = plus(a, to_a, width);
  const BitVector right = plus(b, to_b, width);
  bdd::Bdd holds(true);
  for (std::size_t i = 0; i < width; ++i) holds = select(left[i] ^ right[i], right[i], holds);
  return holds;
}

BitVector lessened(BitVector a, std::size_t place) {
  bdd::Bdd borrow(true);
  for (std::size_t i = place; i < a.size(); ++i) {
    const bdd::Bdd borrowed = borrow - a[i];
    a[i] = a[i] ^ borrow;
    borrow = borrowed;
  }
  for (bdd::Bdd& bit : a) bit -= borrow;
  return a;
}

}  // namespace shieldsynth::symbolic

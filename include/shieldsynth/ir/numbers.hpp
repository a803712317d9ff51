// Whole numbers on words: each result is as wide as its range needs, so nothing wraps.
#pragma once

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth::ir {

/// Stands for the `high` of a word too wide for an `Integer`. Such a word takes part in `equal` and
/// `choice` alone.
inline constexpr Integer kBoundless = Integer{1} << 125;

/// A word that always lies from `low` to `high`; in two's complement if `low` is negative.
struct Number {
  Id bits{};
  Integer low = 0;
  Integer high = 1;

  [[nodiscard]] bool is_signed() const { return low < 0; }
};

class Numbers {
 public:
  explicit Numbers(Builder& builder) : builder_(builder) {}

  Number constant(Integer value);
  /// All that the word's bits can spell.
  [[nodiscard]] Number spelled(Id bits, bool is_signed) const;
  /// The number's low `width` bits, in two's complement.
  Id code(const Number& a, unsigned width);
  /// The same number, where the caller knows that it lies from `low` to `high`.
  Number narrowed(const Number& a, Integer low, Integer high);
  /// The nearest number from `low` to `high`.
  Number clamped(const Number& a, Integer low, Integer high);

  Number sum(const Number& a, const Number& b);
  Number difference(const Number& a, const Number& b);
  Number scaled(const Number& a, Integer factor);
  /// Both round down, and `divisor` is positive.
  Number quotient(const Number& a, Integer divisor);
  Number remainder(const Number& a, Integer divisor);
  Number choice(Id condition, const Number& then, const Number& otherwise);
  Number least(const Number& a, const Number& b);
  Number greatest(const Number& a, const Number& b);
  Number magnitude(const Number& a);

  Id equal(const Number& a, const Number& b);
  Id less(const Number& a, const Number& b);
  Id at_most(const Number& a, const Number& b) { return builder_.invert(less(b, a)); }
  Id is_between(const Number& a, Integer low, Integer high);

 private:
  [[nodiscard]] unsigned common_width(const Number& a, const Number& b) const;

  Builder& builder_;
};

}  // namespace shieldsynth::ir

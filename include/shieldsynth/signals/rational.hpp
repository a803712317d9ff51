// Exact fractions of either sign.
#pragma once

#include <compare>
#include <string>

#include "shieldsynth/base/bits.hpp"

namespace shieldsynth {

/// In lowest terms. What would pass 2^100 above or below the line throws `std::overflow_error`.
class Rational {
 public:
  Rational() = default;
  /// The denominator is not 0.
  Rational(Integer numerator, Integer denominator = 1);

  [[nodiscard]] Integer numerator() const { return numerator_; }
  /// Positive.
  [[nodiscard]] Integer denominator() const { return denominator_; }
  [[nodiscard]] Rational magnitude() const { return numerator_ < 0 ? -*this : *this; }
  [[nodiscard]] double nearest_double() const;
  /// That double, in the fewest digits and with no exponent.
  [[nodiscard]] std::string text() const;

  Rational operator-() const { return {-numerator_, denominator_}; }
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b) {
    return a * Rational(b.denominator_, b.numerator_);
  }
  friend bool operator==(const Rational&, const Rational&) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return (a - b).numerator_ <=> 0;
  }

 private:
  Integer numerator_ = 0;
  Integer denominator_ = 1;
};

/// The least common multiple of two positive numbers. Throws as `Rational` does.
Integer common_multiple(Integer a, Integer b);

}  // namespace shieldsynth

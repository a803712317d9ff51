#include "shieldsynth/signals/rational.hpp"

#include <fmt/format.h>

#include <charconv>
#include <stdexcept>
#include <utility>

namespace shieldsynth {
namespace {

constexpr Integer kMostOfRational = Integer{1} << 100U;

Integer unsigned_part(Integer number) { return number < 0 ? -number : number; }

Integer common_divisor(Integer a, Integer b) {
  for (; b != 0; std::swap(a, b)) a %= b;
  return unsigned_part(a);
}

Integer checked_product(Integer a, Integer b) {
  if (a != 0 && unsigned_part(b) > kMostOfRational / unsigned_part(a))
    throw std::overflow_error("a fraction");
  return a * b;
}

}  // namespace

Rational::Rational(Integer numerator, Integer denominator) {
  const Integer divisor = common_divisor(numerator, denominator) * (denominator < 0 ? -1 : 1);
  numerator_ = checked_product(1, numerator / divisor);
  denominator_ = checked_product(1, denominator / divisor);
}

Integer common_multiple(Integer a, Integer b) {
  return checked_product(a / common_divisor(a, b), b);
}

Rational operator+(const Rational& a, const Rational& b) {
  const Integer below = common_multiple(a.denominator_, b.denominator_);
  return {checked_product(a.numerator_, below / a.denominator_) +
              checked_product(b.numerator_, below / b.denominator_),
          below};
}

Rational operator*(const Rational& a, const Rational& b) {
  const Rational first(a.numerator_, b.denominator_);
  const Rational second(b.numerator_, a.denominator_);
  return {checked_product(first.numerator_, second.numerator_),
          checked_product(first.denominator_, second.denominator_)};
}

double Rational::nearest_double() const {
  // No quotient of such numbers is this near to the middle between two doubles, and not on it.
  constexpr int kPlaces = 160;
  Integer rest = unsigned_part(numerator_);
  std::string digits = fmt::format("{}{}.", numerator_ < 0 ? "-" : "", rest / denominator_);
  for (int place = 0; place < kPlaces && (place == 0 || rest % denominator_ != 0); ++place) {
    rest = rest % denominator_ * 10;
    digits += static_cast<char>('0' + rest / denominator_);
  }
  double nearest = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), nearest);
  return nearest;
}

std::string Rational::text() const {
  std::string digits(200, ' ');
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), nearest_double(),
                                  std::chars_format::fixed)
                        .ptr;
  digits.resize(static_cast<std::size_t>(end - digits.data()));
  return digits;
}

}  // namespace shieldsynth

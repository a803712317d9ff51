#include "shieldsynth/ir/numbers.hpp"

#include <algorithm>

namespace shieldsynth::ir {
namespace {

Integer floor_quotient(Integer a, Integer divisor) {
  return a / divisor - (a % divisor < 0 ? 1 : 0);
}

}  // namespace

Number Numbers::constant(Integer value) {
  const unsigned width = width_of(value, value);
  return {builder_.constant(Bits::of(value, width), width), value, value};
}

Number Numbers::spelled(Id bits, bool is_signed) const {
  const unsigned width = builder_.width(bits);
  if (width >= 125) return {bits, 0, kBoundless};
  const Integer values = Integer{1} << width;
  return is_signed ? Number{bits, -values / 2, values / 2 - 1} : Number{bits, 0, values - 1};
}

Id Numbers::code(const Number& a, unsigned width) {
  return builder_.resize(a.bits, width, a.is_signed());
}

unsigned Numbers::common_width(const Number& a, const Number& b) const {
  if (std::max(a.high, b.high) < kBoundless) {
    return width_of(std::min(a.low, b.low), std::max(a.high, b.high));
  }
  return std::max(builder_.width(a.bits), builder_.width(b.bits)) +
         (a.is_signed() || b.is_signed() ? 1 : 0);
}

Number Numbers::narrowed(const Number& a, Integer low, Integer high) {
  return low == high ? constant(low) : Number{code(a, width_of(low, high)), low, high};
}

Number Numbers::clamped(const Number& a, Integer low, Integer high) {
  return least(greatest(a, constant(low)), constant(high));
}

Number Numbers::sum(const Number& a, const Number& b) {
  if (b.low == b.high && b.low < 0) return difference(a, constant(-b.low));
  const unsigned width = width_of(a.low + b.low, a.high + b.high);
  const Id first = code(a, width);
  return {builder_.add(first, code(b, width)), a.low + b.low, a.high + b.high};
}

Number Numbers::difference(const Number& a, const Number& b) {
  const unsigned width = width_of(a.low - b.high, a.high - b.low);
  const Id first = code(a, width);
  return {builder_.subtract(first, code(b, width)), a.low - b.high, a.high - b.low};
}

Number Numbers::scaled(const Number& a, Integer factor) {
  if (factor < 0) {
    const Number opposite = scaled(a, -factor);
    return difference(constant(0), opposite);
  }
  const unsigned width = width_of(a.low * factor, a.high * factor);
  return {builder_.multiply(code(a, width), Bits::of(factor, 127)), a.low * factor,
          a.high * factor};
}

Number Numbers::quotient(const Number& a, Integer divisor) {
  const Integer low = floor_quotient(a.low, divisor);
  if (a.is_signed()) {
    const Number above = quotient(sum(a, constant(-low * divisor)), divisor);
    return sum(above, constant(low));
  }
  const Id exact = builder_.divide(a.bits, Bits::of(divisor, 127));
  return narrowed({exact}, low, a.high / divisor);
}

Number Numbers::remainder(const Number& a, Integer divisor) {
  return narrowed(difference(a, scaled(quotient(a, divisor), divisor)), 0, divisor - 1);
}

Number Numbers::choice(Id condition, const Number& then, const Number& otherwise) {
  if (builder_.is(condition, 1)) return then;
  if (builder_.is(condition, 0)) return otherwise;
  const unsigned width = common_width(then, otherwise);
  const Id first = code(then, width);
  return {builder_.select(condition, first, code(otherwise, width)),
          std::min(then.low, otherwise.low), std::max(then.high, otherwise.high)};
}

Number Numbers::least(const Number& a, const Number& b) {
  return narrowed(choice(less(b, a), b, a), std::min(a.low, b.low), std::min(a.high, b.high));
}

Number Numbers::greatest(const Number& a, const Number& b) {
  return narrowed(choice(less(a, b), b, a), std::max(a.low, b.low), std::max(a.high, b.high));
}

Number Numbers::magnitude(const Number& a) {
  if (!a.is_signed()) return a;
  const Id negative = builder_.bit(a.bits, builder_.width(a.bits) - 1);
  return narrowed(choice(negative, scaled(a, -1), a), 0, std::max(-a.low, a.high));
}

Id Numbers::equal(const Number& a, const Number& b) {
  if (a.high < b.low || b.high < a.low) return builder_.truth(false);
  const unsigned width = common_width(a, b);
  const Id first = code(a, width);
  return builder_.equal(first, code(b, width));
}

Id Numbers::less(const Number& a, const Number& b) {
  if (a.high < b.low || a.low >= b.high) return builder_.truth(a.high < b.low);
  const unsigned width = common_width(a, b);
  const Id first = code(a, width);
  return builder_.less(first, code(b, width), a.is_signed() || b.is_signed());
}

Id Numbers::is_between(const Number& a, Integer low, Integer high) {
  const Id above = at_most(constant(low), a);
  return builder_.both(above, at_most(a, constant(high)));
}

}  // namespace shieldsynth::ir

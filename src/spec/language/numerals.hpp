// Numbers as they are written: whole ones of any width, decimals, and the units of time.
#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "reporter.hpp"
#include "shieldsynth/base/bits.hpp"

namespace shieldsynth::language {

/// Not negative, and in lowest terms.
struct Fraction {
  Integer numerator = 0;
  Integer denominator = 1;

  bool operator==(const Fraction&) const = default;
  [[nodiscard]] Fraction inverse() const { return {denominator, numerator}; }
  [[nodiscard]] double approximately() const {
    return static_cast<double>(numerator) / static_cast<double>(denominator);
  }
};

/// Refused at `place` if it cannot be held exactly.
Fraction multiplied(Fraction a, Fraction b, Span place, const Reporter& reporter);

/// Of `42`, `0x2A` or `0b101010`. Reports other text, and abandons the statement.
Bits whole_number(Span text, Reporter& reporter);
/// Likewise of `42` or `1.5`.
Fraction decimal_number(Span text, Reporter& reporter);

/// `40ns` as `40` and `ns`.
std::pair<Span, Span> split_unit(Span number);
/// Nothing, if `unit` is none of time, or of frequency.
std::optional<Fraction> seconds_in(std::string_view unit);
std::optional<Fraction> hertz_in(std::string_view unit);

}  // namespace shieldsynth::language

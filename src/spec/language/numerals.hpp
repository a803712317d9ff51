// Numbers as they are written: whole ones of any width, decimals, and the units of time.
#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "reporter.hpp"
#include "shieldsynth/base/bits.hpp"
#include "shieldsynth/signals/rational.hpp"

namespace shieldsynth::language {

/// Of `42`, `0x2A` or `0b101010`. Reports other text, and abandons the statement.
Bits whole_number(Span text, Reporter& reporter);
/// Likewise of `42` or `1.5`.
Rational decimal_number(Span text, Reporter& reporter);

/// `40ns` as `40` and `ns`.
std::pair<Span, Span> split_unit(Span number);
/// Nothing, if `unit` is none of time, or of frequency.
std::optional<Rational> seconds_in(std::string_view unit);
std::optional<Rational> hertz_in(std::string_view unit);

}  // namespace shieldsynth::language

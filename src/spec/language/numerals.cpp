#include "numerals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "limits.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

struct Unit {
  std::string_view name;
  Integer numerator;
  Integer denominator;
};

constexpr std::array<Unit, 8> kTimeUnits{{
    {"ns", 1, 1'000'000'000},
    {"us", 1, 1'000'000},
    {"\u00B5s", 1, 1'000'000},
    {"\u03BCs", 1, 1'000'000},
    {"ms", 1, 1000},
    {"s", 1, 1},
    {"min", 60, 1},
    {"h", 3600, 1},
}};

constexpr std::array<Unit, 4> kFrequencyUnits{
    {{"Hz", 1, 1}, {"kHz", 1000, 1}, {"MHz", 1'000'000, 1}, {"GHz", 1'000'000'000, 1}}};

std::optional<Rational> worth_of(std::string_view unit, std::span<const Unit> units) {
  const auto found = std::ranges::find(units, unit, &Unit::name);
  if (found == units.end()) return std::nullopt;
  return Rational(found->numerator, found->denominator);
}

}  // namespace

Bits whole_number(Span text, Reporter& reporter) {
  const unsigned base = text.starts_with("0x") ? 16 : text.starts_with("0b") ? 2 : 10;
  Span digits = text.substr(base == 10 ? 0 : 2);
  while (digits.size() > 1 && digits[0] == '0') digits.remove_prefix(1);
  // One digit more than any number within the limit has tells as much as all of them.
  const std::optional<Bits> number = Bits::parse(digits.substr(0, kMaxWordBits + 1), base);
  if (!number) reporter.fail(text, fmt::format("{} is not a whole number", in_quotes(text)));
  if (number->width() > kMaxWordBits) {
    reporter.refuse(text, fmt::format("this number is past the limit of {} bits", kMaxWordBits));
  }
  return *number;
}

Rational decimal_number(Span text, Reporter& reporter) {
  constexpr std::size_t kMostCharacters = 30;
  if (text.find_first_not_of("0123456789.") != Span::npos) {
    reporter.fail(text, fmt::format("{} is not a decimal number", in_quotes(text)));
  }
  if (text.size() > kMostCharacters) {
    reporter.refuse(text,
                    fmt::format("this number is past the limit of {} digits", kMostCharacters));
  }
  Integer digits = 0;
  Integer scale = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '.') digits = digits * 10 + (text[at] - '0');
    if (at > text.find('.')) scale *= 10;
  }
  return {digits, scale};
}

std::pair<Span, Span> split_unit(Span number) {
  const std::size_t end = std::min(number.find_first_not_of("0123456789."), number.size());
  return {number.substr(0, end), number.substr(end)};
}

std::optional<Rational> seconds_in(std::string_view unit) { return worth_of(unit, kTimeUnits); }

std::optional<Rational> hertz_in(std::string_view unit) { return worth_of(unit, kFrequencyUnits); }

}  // namespace shieldsynth::language

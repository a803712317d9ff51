#include "shieldsynth/trace/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <span>

#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/base/truth_words.hpp"

namespace shieldsynth {
namespace {

/// As NumPy writes 12 by default: `1.200000e+01`.
std::optional<Integer> whole_number_with_exponent(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool whole = std::abs(value) < 0x1p53 && value == std::floor(value);
  if (error != std::errc() || end != text.data() + text.size() || !whole) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

/// Spreadsheets and data frames write the whole number 12 as `12.0` too.
std::optional<Integer> whole_number(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  const bool is_hex = text.starts_with("0x") && !is_negative;
  if (is_hex) text.remove_prefix(2);
  std::uint64_t magnitude = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), magnitude, is_hex ? 16 : 10);
  const Integer sign = is_negative ? -1 : 1;
  const Integer value = sign * magnitude;
  if (error != std::errc()) return std::nullopt;
  if (is_hex) return end == text.data() + text.size() ? std::optional(value) : std::nullopt;
  if (text.find_first_of("eE") != std::string_view::npos) {
    const std::optional<Integer> scaled = whole_number_with_exponent(text);
    return scaled ? std::optional(sign * *scaled) : std::nullopt;
  }
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  // With a comma, three zeros may be a group of thousands.
  const bool zero_fraction =
      (text.starts_with('.') || (text.starts_with(',') && text.size() < 4)) &&
      text.find_first_not_of('0', 1) == std::string_view::npos;
  return text.empty() || zero_fraction ? std::optional(value) : std::nullopt;
}

/// A number of at most `width` bits, from digits alone.
std::optional<Bits> wide_number(std::string_view text, unsigned width) {
  const bool is_hex = text.starts_with("0x");
  if (is_hex) text.remove_prefix(2);
  while (text.size() > 1 && text.starts_with('0')) text.remove_prefix(1);
  if (text.size() > width / 3 + 1) return std::nullopt;
  std::optional<Bits> number = Bits::parse(text, is_hex ? 16 : 10);
  return number && number->width() <= width ? std::move(number) : std::nullopt;
}

/// With a decimal point or comma; also `inf` and `nan`.
std::optional<double> real_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string digits(text);
  std::ranges::replace(digits, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

std::optional<Code> truth_value(std::string_view text) {
  const Integer number = whole_number(text).value_or(-1);
  if (number == 0 || number == 1) return static_cast<Code>(number);
  const std::optional<bool> truth = truth_of_word(text);
  return truth ? std::optional<Code>(*truth ? 1 : 0) : std::nullopt;
}

}  // namespace

std::string value_text(const SignalType& type, const Bits& code) {
  if (type.kind == TypeKind::boolean) return code.is_zero() ? "0" : "1";
  return type.wide_text(code);
}

ValueReader::ValueReader(SignalType type) : type_(std::move(type)), width_(type_.width()) {
  for (Code code = 0; code < type_.names.size(); ++code) {
    codes_.emplace(name_key(type_.names[code]), code);
  }
  // A name as it is spelled wins over one that only looks like it.
  for (Code code = 0; code < type_.names.size(); ++code) codes_[type_.names[code]] = code;
}

bool ValueReader::read(std::string_view text, Bits& code) const {
  if (type_.real && type_.kind == TypeKind::bits) {
    const std::optional<double> number = real_number(text);
    code = std::bit_cast<std::uint64_t>(number.value_or(0));
    return number.has_value();
  }
  if (type_.kind != TypeKind::integer && type_.kind != TypeKind::bits) {
    const auto named = type_.kind == TypeKind::boolean ? truth_value(text) : read_name(text);
    code = named.value_or(0);
    return named.has_value();
  }
  if (const std::optional<Integer> number = whole_number(text)) {
    const Integer codes = Integer{1} << std::min(width_, 64U);
    const Integer least = type_.is_signed() ? -codes / 2 : 0;
    code = static_cast<std::uint64_t>(*number & (codes - 1));
    return *number >= least && *number < least + codes;
  }
  std::optional<Bits> wide = width_ > 64 ? wide_number(text, width_) : std::nullopt;
  if (wide) code = *wide;
  return wide.has_value();
}

std::optional<Code> ValueReader::read_name(std::string_view text) const {
  if (const auto found = codes_.find(text); found != codes_.end()) return found->second;
  const std::string key = name_key(text);
  if (const auto found = codes_.find(key); found != codes_.end()) return found->second;
  if (const auto number = whole_number(text)) {
    if (const auto found = codes_.find(fmt::format("{}", *number)); found != codes_.end()) {
      return found->second;
    }
  }
  if (text.starts_with('#')) {
    const auto code = whole_number(text.substr(1));
    if (code && type_.encode(*code) == *code) return type_.encode(*code);
  }
  const auto alike = [&](const std::string& name) {
    return equal_ignoring_case(name_key(name), key);
  };
  if (std::ranges::count_if(type_.names, alike) != 1) return std::nullopt;
  return static_cast<Code>(std::ranges::find_if(type_.names, alike) - type_.names.begin());
}

std::string ValueReader::expected() const {
  if (type_.real && type_.kind == TypeKind::bits) return "a number such as -1.5, 2e-3, inf or nan";
  if (type_.kind == TypeKind::boolean) return "0, 1, true or false";
  if (type_.kind == TypeKind::integer) {
    return fmt::format("a whole number from {} to {}, or another that fits in {}", type_.low,
                       type_.high, counted(type_.width(), "bit"));
  }
  if (type_.kind == TypeKind::bits) {
    return fmt::format("a number that fits in {}, in decimal or after 0x", counted(width_, "bit"));
  }
  constexpr std::size_t kMostShown = 8;
  const auto shown = std::span(type_.names).first(std::min(type_.names.size(), kMostShown));
  return fmt::format("one of {}{}", fmt::join(shown, ", "),
                     shown.size() < type_.names.size() ? ", ..., " + type_.names.back() : "");
}

}  // namespace shieldsynth

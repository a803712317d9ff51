#include "shieldsynth/signals/signal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth {

SignalType SignalType::integer(Integer low, Integer high) { return {TypeKind::integer, low, high}; }

SignalType SignalType::enumeration(std::vector<std::string> names) {
  const auto last = static_cast<Integer>(names.size()) - 1;
  return {TypeKind::enumeration, 0, last, std::move(names)};
}

SignalType SignalType::waypoint(std::shared_ptr<const Map> map) {
  SignalType type = enumeration(map->waypoints);
  type.kind = TypeKind::waypoint;
  type.map = std::move(map);
  return type;
}

SignalType SignalType::bits(unsigned count) {
  return {
      .kind = TypeKind::bits, .high = (Integer{1} << std::min(count, 64U)) - 1, .bit_count = count};
}

unsigned SignalType::width() const {
  return kind == TypeKind::bits ? bit_count : width_of(low, high);
}

bool SignalType::has_spare_codes() const {
  return kind != TypeKind::bits && high - low + 1 != Integer{1} << width();
}

Code SignalType::encode(Integer value) const {
  return static_cast<Code>(static_cast<std::uint64_t>(value) & ((1ULL << width()) - 1));
}

Integer SignalType::decode(Code code) const {
  const bool negative = is_signed() && ((code >> (width() - 1)) & 1U) != 0;
  return Integer{code} - (negative ? static_cast<Integer>(1ULL << width()) : 0);
}

bool SignalType::is_valid(Code code) const { return decode(code) == clamped(code); }

Integer SignalType::clamped(Code code) const { return std::clamp(decode(code), low, high); }

std::string SignalType::text(Code code) const { return wide_text(code); }

std::string SignalType::wide_text(const Bits& code) const {
  if (real) return real_text(*this, code);
  if (kind == TypeKind::boolean) return code.is_zero() ? "false" : "true";
  if (kind == TypeKind::bits) return "0x" + code.hexadecimal();
  if (kind == TypeKind::integer) return fmt::format("{}", code.integer(width(), is_signed()));
  return code < names.size() ? names[code.word()] : "#" + code.decimal();
}

}  // namespace shieldsynth

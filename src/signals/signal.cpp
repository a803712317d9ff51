#include "shieldsynth/signals/signal.hpp"

#include <algorithm>
#include <bit>

namespace shieldsynth {

SignalType SignalType::integer(std::int64_t low, std::int64_t high) {
  return {TypeKind::integer, low, high};
}

SignalType SignalType::enumeration(std::vector<std::string> names) {
  const auto last = static_cast<std::int64_t>(names.size()) - 1;
  return {TypeKind::enumeration, 0, last, std::move(names)};
}

SignalType SignalType::waypoint(std::shared_ptr<const Map> map) {
  SignalType type = enumeration(map->waypoints);
  type.kind = TypeKind::waypoint;
  type.map = std::move(map);
  return type;
}

unsigned SignalType::width() const {
  const auto magnitude = [](std::int64_t value) {
    return static_cast<unsigned>(
        std::bit_width(static_cast<std::uint64_t>(value < 0 ? -(value + 1) : value)));
  };
  return std::max(1U, std::max(magnitude(low), magnitude(high)) + (is_signed() ? 1 : 0));
}

Code SignalType::encode(std::int64_t value) const {
  return static_cast<Code>(static_cast<std::uint64_t>(value) & ((1ULL << width()) - 1));
}

std::int64_t SignalType::decode(Code code) const {
  const bool negative = is_signed() && ((code >> (width() - 1)) & 1U) != 0;
  return std::int64_t{code} - (negative ? static_cast<std::int64_t>(1ULL << width()) : 0);
}

bool SignalType::is_valid(Code code) const { return decode(code) == clamped(code); }

std::int64_t SignalType::clamped(Code code) const { return std::clamp(decode(code), low, high); }

std::string SignalType::text(Code code) const {
  if (kind == TypeKind::boolean) return code != 0 ? "true" : "false";
  if (kind == TypeKind::integer) return std::to_string(decode(code));
  return code < names.size() ? names[code] : "#" + std::to_string(code);
}

}  // namespace shieldsynth

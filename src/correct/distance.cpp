#include "shieldsynth/correct/distance.hpp"

#include <algorithm>
#include <bit>

namespace shieldsynth {
namespace {

Integer number_of(const SignalType& type, const Bits& code) {
  return code.integer(type.width(), type.is_signed());
}

Integer gap(Integer a, Integer b) { return a < b ? b - a : a - b; }

}  // namespace

Integer distance(const SignalType& type, const Bits& sent, const Bits& design) {
  if (type.kind == TypeKind::integer) return gap(number_of(type, sent), number_of(type, design));
  if (type.kind == TypeKind::waypoint) {
    const std::size_t count = type.map->waypoints.size();
    if (design >= count) return count;
    return legs_from(*type.map, static_cast<Code>(sent.word()))[design.word()];
  }
  if (type.kind != TypeKind::bits) return sent == design ? 0 : 1;
  const Bits different = sent ^ design;
  Integer count = 0;
  for (const std::uint64_t word : different.words()) count += std::popcount(word);
  return count;
}

std::vector<std::uint32_t> legs_from(const Map& map, Code from) {
  const auto no_way = static_cast<std::uint32_t>(map.waypoints.size());
  std::vector<std::uint32_t> legs(no_way, no_way);
  legs[from] = 0;
  std::vector<Code> queue{from};
  for (std::size_t done = 0; done < queue.size(); ++done) {
    for (const Code next : map.legs[queue[done]]) {
      if (legs[next] != no_way) continue;
      legs[next] = legs[queue[done]] + 1;
      queue.push_back(next);
    }
  }
  return legs;
}

bool is_safe_correction(const Signal& output, const Bits& sent, const Bits& design) {
  if (!output.safe || sent == design) return true;
  if (output.type.kind != TypeKind::integer) return sent == output.type.bits_of(*output.safe);
  const Integer given = number_of(output.type, design);
  const Integer value = number_of(output.type, sent);
  return std::min(given, *output.safe) <= value && value <= std::max(given, *output.safe);
}

Integer places_from_safe(const Signal& output, const Bits& sent) {
  if (!output.safe || output.type.kind != TypeKind::enumeration) return 0;
  return gap(sent.word(), *output.safe);
}

}  // namespace shieldsynth

// Takes conditions apart into clauses, so that each reads few outputs and the groups are small.
//
// `due -> valid && data == before` ties two outputs. Its clauses `!due || valid` and
// `!due || data == before` do not.
#include <algorithm>
#include <utility>

#include "task.hpp"

namespace shieldsynth::correcting {

Words Workshop::options(ir::Id bit) {
  Words found;
  HashSet<std::uint32_t> seen;
  for (Words pending{bit}; !pending.empty();) {
    const ir::Id id = pending.back();
    pending.pop_back();
    if (!seen.insert(id).second) continue;
    const auto denials = is_given(id) ? std::nullopt : halves(builder.invert(id));
    if (denials) {
      pending.push_back(builder.invert(denials->second));
      pending.push_back(builder.invert(denials->first));
    } else {
      found.push_back(id);
    }
  }
  return found;
}

/// The two sides of a conjunction, however it is written.
std::optional<std::pair<ir::Id, ir::Id>> Workshop::halves(ir::Id bit) {
  const bool denied = module()[bit].op == ir::Op::invert;
  const ir::Word word = module()[denied ? module()[bit].operands[0] : bit];
  if (word.op != (denied ? ir::Op::bit_or : ir::Op::bit_and)) return std::nullopt;
  if (!denied) return std::pair(word.operands[0], word.operands[1]);
  const ir::Id first = builder.invert(word.operands[0]);
  return std::pair(first, builder.invert(word.operands[1]));
}

Words Workshop::clauses(std::span<const ir::Id> bits) {
  // Shared words could make the splitting exponential.
  constexpr std::size_t kMostSplits = 100'000;
  const auto split = [&](ir::Id bit) -> std::optional<std::pair<ir::Id, ir::Id>> {
    const bool denied = module()[bit].op == ir::Op::invert;
    const ir::Word word = module()[denied ? module()[bit].operands[0] : bit];
    if (word.op != ir::Op::select || !is_given(word.operands[0])) return halves(bit);
    const auto side = [&](std::size_t i) {
      return denied ? builder.invert(word.operands[i]) : word.operands[i];
    };
    const ir::Id first = builder.implies(word.operands[0], side(1));
    return std::pair(first, builder.either(word.operands[0], side(2)));
  };
  Words found;
  HashSet<std::uint32_t> seen;
  for (Words pending(bits.rbegin(), bits.rend()); !pending.empty();) {
    const ir::Id id = pending.back();
    pending.pop_back();
    if (builder.is(id, 1) || !seen.insert(id).second) continue;
    Words rest = options(id);
    const auto is_conjunction = [&](ir::Id one) {
      return (rest.size() == 1 || !is_given(one)) && split(one);
    };
    if (seen.size() > kMostSplits || std::ranges::count_if(rest, is_conjunction) != 1) {
      found.push_back(id);
      continue;
    }
    const auto place = std::ranges::find_if(rest, is_conjunction);
    const auto sides = split(*place).value();
    rest.erase(place);
    // One at a time, so that no two given conditions merge into a new one.
    std::stable_partition(rest.begin(), rest.end(), [&](ir::Id one) { return !is_given(one); });
    for (ir::Id side : {sides.second, sides.first}) {
      for (const ir::Id other : rest) side = builder.either(side, other);
      pending.push_back(side);
    }
  }
  return found;
}

}  // namespace shieldsynth::correcting

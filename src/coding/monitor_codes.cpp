#include "monitor_codes.hpp"

#include <algorithm>
#include <numeric>

namespace shieldsynth {
namespace {

/// A code for each of some sets of codes.
struct SetCodes {
  std::vector<std::uint64_t> of_set;
  unsigned width = 0;
};

SetCodes codes_in_order(const Lists<std::uint64_t>& sets, unsigned member_width) {
  std::vector<std::uint32_t> order(sets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
    if ((sets[a].size() == 1) != (sets[b].size() == 1)) return sets[a].size() == 1;
    return std::ranges::lexicographical_compare(sets[a], sets[b]);
  });
  const bool room = member_width <= bits_for(sets.size()) + 1;
  SetCodes codes{std::vector<std::uint64_t>(sets.size())};
  std::uint64_t next = 0;
  for (const std::uint32_t set : order) {
    if (room && sets[set].size() == 1) next = sets[set][0];
    codes.of_set[set] = next++;
  }
  codes.width = bits_for(next);
  return codes;
}

/// One register's share of each set: the values of its `width` bits from bit `low` on.
SetCodes share_codes(const Lists<std::uint64_t>& sets, unsigned low, unsigned width) {
  ListInterner<std::uint64_t> shares;
  std::vector<std::uint32_t> share_of;
  std::vector<std::uint64_t> share;
  for (std::size_t set = 0; set < sets.size(); ++set) {
    share.clear();
    for (const std::uint64_t code : sets[set])
      share.push_back((code >> low) & ((1ULL << width) - 1));
    sort_unique(share);
    share_of.push_back(shares.intern(share));
  }
  const SetCodes by_share = codes_in_order(std::move(shares).release(), width);
  SetCodes codes{{}, by_share.width};
  for (const std::uint32_t id : share_of) codes.of_set.push_back(by_share.of_set[id]);
  return codes;
}

std::optional<SetCodes> codes_by_rule(const Lists<std::uint64_t>& sets, const StateLayout& layout) {
  SetCodes codes{std::vector<std::uint64_t>(sets.size())};
  const auto prepend = [&](const SetCodes& field) {
    for (std::size_t set = 0; set < sets.size(); ++set)
      codes.of_set[set] |= field.of_set[set] << codes.width;
    codes.width += field.width;
    return codes.width <= ir::kMaxTableBits;
  };
  unsigned low = 0;
  for (auto part = layout.components.rbegin(); part != layout.components.rend(); ++part) {
    if (!prepend(share_codes(sets, low, part->codes.width))) return std::nullopt;
    low += part->codes.width;
  }
  // Sets with the same shares are counted.
  HashMap<std::uint64_t, std::uint32_t> seen;
  SetCodes count;
  for (const std::uint64_t code : codes.of_set) count.of_set.push_back(seen[code]++);
  count.width = bits_for(std::ranges::max(count.of_set) + 1);
  if (!prepend(count)) return std::nullopt;
  return codes;
}

}  // namespace

MonitorCodes monitor_codes(const StateLayout& layout, const Game& game, const Footprint& footprint,
                           MonitorCoding coding) {
  MonitorCodes codes;
  for (std::uint32_t row = 0; row < game.rows(); ++row) {
    const std::size_t positions =
        count_bits(footprint.following[row]) + count_bits(footprint.recovering[row]);
    if (positions > 0) codes.in_order.push_back(MonitorId{row});
    codes.positions += positions;
  }
  // A row of bits sorts a set's members by their codes.
  std::vector<std::uint32_t> point_of(game.columns());
  for (auto point = static_cast<std::uint32_t>(layout.points.size()); point-- > 0;) {
    point_of[layout.points[point].state] = point;
  }
  Lists<std::uint64_t> sets;
  std::vector<std::uint64_t> points(words_for(layout.points.size()));
  for (const MonitorId row : codes.in_order) {
    if (row % 256 == 0) game.context().check();
    std::ranges::fill(points, 0);
    for (const StateId member : game.monitor.members[row]) set_bit(points, point_of[member]);
    for_each_bit(points, [&](std::uint32_t point) { sets.push(layout.points[point].code); });
    sets.close();
  }

  std::optional<SetCodes> chosen;
  if (coding == MonitorCoding::by_rule) chosen = codes_by_rule(sets, layout);
  if (!chosen) chosen = codes_in_order(sets, layout.width);
  codes.width = chosen->width;
  codes.of_state.assign(game.rows(), leaf_value(kDontCare));
  for (std::size_t set = 0; set < sets.size(); ++set) {
    codes.of_state[codes.in_order[set]] = static_cast<std::uint32_t>(chosen->of_set[set]);
  }
  std::ranges::sort(codes.in_order, {}, [&](MonitorId row) { return codes.of_state[row]; });
  return codes;
}

}  // namespace shieldsynth

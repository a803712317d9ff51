#include "antichains.hpp"

#include <algorithm>

namespace shieldsynth {

Antichains::Antichains(const BitMatrix& order) : order_(order) {
  for (std::uint32_t q = 0; q < order.rows(); ++q) {
    sets_.intern(std::array{StateId{q}});
    has_above_.push_back(count_bits(order[q]) > 1);
  }
}

std::uint32_t Antichains::unite(std::uint32_t a, std::uint32_t b) {
  const auto is_below = [&](StateId p, std::span<const StateId> others) {
    return has_above_[p] &&
           std::ranges::any_of(others, [&](StateId q) { return q != p && test_bit(order_[p], q); });
  };
  members_.clear();
  for (const StateId p : sets_[a]) {
    if (!is_below(p, sets_[b])) members_.push_back(p);
  }
  for (const StateId p : sets_[b]) {
    if (!is_below(p, sets_[a])) members_.push_back(p);
  }
  if (members_.size() == 1) return members_[0];
  sort_unique(members_);
  return sets_.intern(members_);
}

std::uint32_t Antichains::unite(std::span<const std::uint32_t> sets) {
  if (sets.size() == 1) return sets[0];
  row_.assign(words_for(order_.rows()), 0);
  for (const std::uint32_t set : sets) {
    for (const StateId member : sets_[set]) set_bit(row_, member);
  }
  members_.clear();
  for_each_bit(row_, [&](std::uint32_t p) {
    clear_bit(row_, p);
    if (has_above_[p] && intersects(order_[p], row_)) return;
    set_bit(row_, p);
    members_.push_back(StateId{p});
  });
  return sets_.intern(members_);
}

}  // namespace shieldsynth

// Union-find on the numbers below a count.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace shieldsynth {

/// Each set is known by one member, its *leader*. At first each number is alone.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The leader of its set. Logarithmic, over many calls.
  std::size_t find(std::size_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  /// Unites two sets under the leader of the first.
  void absorb(std::size_t a, std::size_t b) {
    const std::size_t leader = find(a);
    parent_[find(b)] = leader;
  }
  /// Unites two sets under the lesser of their leaders.
  void join(std::size_t a, std::size_t b) {
    const std::size_t first = find(a);
    const std::size_t second = find(b);
    parent_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace shieldsynth

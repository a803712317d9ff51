// The keys of positions, by fixpoints that sweep over all positions until nothing changes.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "plain/game.hpp"

namespace shieldsynth::plain {

inline constexpr int kInfinite = std::numeric_limits<int>::max();

struct Key {
  int tier = 1;
  int steps = 0;  ///< The second component. A recovery ends where it is 0.
  int helped = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Key&) const = default;
};

std::vector<Key> admissible_keys(const Game& game);

/// The keys for the least bound that works, or none if no bound does.
std::optional<std::vector<Key>> stabilizing_keys(const Game& game);

}  // namespace shieldsynth::plain

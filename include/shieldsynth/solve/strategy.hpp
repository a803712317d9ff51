// The keys by which a recovering shield picks its next position.
#pragma once

#include <cstdint>
#include <optional>

#include "shieldsynth/base/kind.hpp"
#include "shieldsynth/solve/game.hpp"

namespace shieldsynth {

/// A number of steps.
using Rank = std::uint16_t;
using Ranks = Matrix<Rank>;

inline constexpr Rank kNever = 0xFFFF;
inline constexpr Rank kMaxRank = 0x7FFE;
/// Added to `once`, which puts it after every `always`.
inline constexpr Rank kSecondTier = 0x8000;

/// A shield starts `following`, and passes the design's output. `recovering`, it takes the least
/// key. In `fail_safe` mode it acts as a permissive shield, until reset.
enum class Mode : std::uint8_t { following, recovering, fail_safe };

/// Defined on the game's reached positions.
struct Strategy {
  Kind kind = Kind::admissible;
  /// The key's tier and second component in one number. For a k-stabilizing shield, the steps to
  /// rest.
  Ranks forced;
  Ranks helped;  ///< Of an admissible shield alone.

  /// The keys of one monitor state's positions, each as one number. Less is better.
  struct Keys {
    const Rank* major;
    const Rank* minor;
    std::uint32_t operator[](StateId state) const {
      return (std::uint32_t{major[state]} << 16U) | minor[state];
    }
    [[nodiscard]] std::uint32_t least(std::span<const StateId> states) const {
      std::uint32_t best = UINT32_MAX;
      for (const StateId state : states) best = std::min(best, (*this)[state]);
      return best;
    }
  };

  [[nodiscard]] Keys keys(MonitorId monitor) const {
    return {forced[monitor].data(), (kind == Kind::admissible ? helped : forced)[monitor].data()};
  }
  /// The key's second component, or none if it is infinite.
  [[nodiscard]] std::optional<unsigned> steps_left(MonitorId monitor, StateId state) const {
    const Rank rank = forced[monitor][state];
    return rank == kNever ? std::nullopt : std::optional<unsigned>(rank % kSecondTier);
  }
  [[nodiscard]] bool ends_recovery(MonitorId monitor, StateId state) const {
    return forced[monitor][state] % kSecondTier == 0;
  }
  /// The mode in which a step is answered, after one that left the shield in `before`.
  [[nodiscard]] Mode mode_of_step(Mode before, bool misstep) const {
    if (!misstep || before == Mode::fail_safe) return before;
    const bool gives_up = before == Mode::recovering && kind == Kind::k_stabilizing;
    return gives_up ? Mode::fail_safe : Mode::recovering;
  }
  /// The mode that such a step leaves the shield in, by the position that it leads to.
  [[nodiscard]] Mode mode_after(Mode of_step, MonitorId monitor, StateId state) const {
    return of_step == Mode::recovering && ends_recovery(monitor, state) ? Mode::following : of_step;
  }
  /// Whether `k` is finite, which is so exactly when the initial position is at rest.
  [[nodiscard]] bool is_bounded() const { return forced[only(kInitialState)][kInitialState] == 0; }
};

Strategy admissible_strategy(const Game& game);

/// The figure `l` of an admissible strategy.
unsigned longest_helped_recovery(const Strategy& strategy);

struct Stabilizing {
  Strategy strategy;
  unsigned k = 0;
};

/// The strategy for the least `k`, or none if no `k` works.
std::optional<Stabilizing> stabilizing_strategy(const Game& game);

}  // namespace shieldsynth

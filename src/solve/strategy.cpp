#include "shieldsynth/solve/strategy.hpp"

#include <algorithm>
#include <numeric>

#include "passing.hpp"
#include "rank_solver.hpp"

namespace shieldsynth {
namespace {

bool holds_start(const BitMatrix& positions) {
  return test_bit(positions[only(kInitialState)], kInitialState);
}

/// The greatest fixpoints that both kinds are made of.
class Regions {
 public:
  explicit Regions(const Game& game) : game_(game), solver_(game), passing_(game) {}

  RankSolver& solver() { return solver_; }

  /// Those of `among` whose rank is finite.
  [[nodiscard]] BitMatrix finite(const Ranks& ranks, BitMatrix among) const {
    game_.context().parallel_for(game_.rows(), game_.columns(), [&](auto begin, auto end) {
      for (std::size_t row = begin; row < end; ++row) {
        for_each_bit(among[row], [&](std::uint32_t state) {
          if (ranks[row][state] == kNever) clear_bit(among[row], state);
        });
      }
    });
    return among;
  }

  /// Removes the positions with a misstep that has no answer in `good`, which may be `positions`
  /// itself. Tells whether it removed any.
  bool keep_answerable(BitMatrix& positions, const BitMatrix& good) const {
    std::vector<std::uint32_t> backwards(game_.rows());
    std::iota(backwards.rbegin(), backwards.rend(), 0);  // Missteps mostly lead to later rows.
    return shrink(positions, backwards, game_.missteps, &positions == &good,
                  [&](MonitorId row, StateId state) {
                    return std::ranges::all_of(game_.missteps.from[row], [&](ChoiceId id) {
                      const Choice& choice = game_.missteps.choices[id];
                      return !test_bit(game_.applies[choice.inputs], state) ||
                             std::ranges::any_of(game_.answers(choice, state), [&](StateId next) {
                               return test_bit(good[choice.target], next);
                             });
                    });
                  });
  }

  /// Removes the settled positions from which passing plausible steps can lead out of the set.
  void keep_closed(BitMatrix& positions) {
    shrink(positions, solver_.successors_first(), game_.plausible, true,
           [&](MonitorId row, StateId state) {
             return passing_.all_next(row, state, [&](MonitorId next_row, StateId next) {
               return test_bit(positions[next_row], next);
             });
           });
  }

 private:
  /// Removes the positions that fail `keep`. With `repeat`, a row is tried again when one that its
  /// `steps` lead to has lost a position.
  template <class Keep>
  bool shrink(BitMatrix& positions, std::span<const std::uint32_t> order, const DesignSteps& steps,
              bool repeat, Keep&& keep) const {
    std::vector<std::uint64_t> tried_at(game_.rows());
    std::vector<std::uint64_t> changed_at(game_.rows());
    std::uint64_t clock = 0;
    bool removed = false;
    for (bool again = true; again; again = again && repeat) {
      again = false;
      for (const std::uint32_t row : order) {
        if (!any_bit(positions[row])) continue;
        if (tried_at[row] != 0 && std::ranges::none_of(steps.from[row], [&](ChoiceId id) {
              return changed_at[steps.choices[id].target] >= tried_at[row];
            })) {
          continue;
        }
        tried_at[row] = ++clock;
        if (clock % 64 == 0) game_.context().check();
        for_each_bit(positions[row], [&](std::uint32_t state) {
          if (keep(MonitorId{row}, StateId{state})) return;
          clear_bit(positions[row], state);
          changed_at[row] = clock;
          again = removed = true;
        });
      }
    }
    return removed;
  }

  const Game& game_;
  RankSolver solver_;
  Passing passing_;
};

/// Narrows `rest` to the greatest set from which every misstep is made good within `k` steps, and
/// returns the steps to it; or none, as soon as the initial position drops out.
std::optional<Ranks> stabilize(const Game& game, Regions& regions, BitMatrix& rest, Rank k) {
  while (holds_start(rest)) {
    Ranks ranks = regions.solver().forced(rest, game.reached, k == kNever ? k : k - 1);
    if (!regions.keep_answerable(rest, regions.finite(ranks, game.reached))) return ranks;
    regions.keep_closed(rest);
  }
  return std::nullopt;
}

/// The longest that a misstep at rest can take to make good.
Rank slowest_recovery(const Game& game, const BitMatrix& rest, const Ranks& ranks) {
  Rank slowest = 0;
  for (std::size_t row = 0; row < game.rows(); ++row) {
    if (row % 64 == 0) game.context().check();
    for (const ChoiceId id : game.missteps.from[row]) {
      const Choice& choice = game.missteps.choices[id];
      for_each_bit(rest[row], [&](std::uint32_t state) {
        if (!test_bit(game.applies[choice.inputs], state)) return;
        Rank best = kNever;
        for (const StateId next : game.answers(choice, state)) {
          best = std::min(best, ranks[choice.target][next]);
        }
        slowest = std::max(slowest, best);
      });
    }
  }
  return static_cast<Rank>(slowest + 1);
}

}  // namespace

Strategy admissible_strategy(const Game& game) {
  Regions regions(game);
  Ranks once = regions.solver().forced(game.settled, game.reached);

  // The Büchi game. Its first round, with every position in play, is `once`.
  BitMatrix region = regions.finite(once, game.reached);
  BitMatrix rest = game.settled;
  std::optional<Ranks> always;
  while (regions.keep_answerable(region, region)) {
    bool any_rest = false;
    for (std::size_t row = 0; row < game.rows(); ++row) {
      for (std::size_t word = 0; word < rest[row].size(); ++word)
        rest[row][word] &= region[row][word];
    }
    regions.keep_closed(rest);
    for (std::size_t row = 0; row < game.rows(); ++row) any_rest = any_rest || any_bit(rest[row]);
    always.reset();
    if (!any_rest) {
      region = rest;
      break;
    }
    always = regions.solver().forced(rest, region);
    region = regions.finite(*always, std::move(region));
  }

  game.context().parallel_for(game.rows(), game.columns(), [&](auto begin, auto end) {
    for (std::size_t row = begin; row < end; ++row) {
      const std::span<Rank> cells = once[row];
      for (Rank& cell : cells) cell |= kSecondTier;
      for_each_bit(region[row], [&](std::uint32_t state) {
        cells[state] = always ? (*always)[row][state] : cells[state] % kSecondTier;
      });
    }
  });
  always.reset();
  Ranks helped = regions.solver().helped(once);
  return {Kind::admissible, std::move(once), std::move(helped)};
}

unsigned longest_helped_recovery(const Strategy& strategy) {
  Rank longest = 1;
  for (std::size_t row = 0; row < strategy.helped.rows(); ++row) {
    // One more than `kNever` wraps to 0.
    for (const Rank rank : strategy.helped[row])
      longest = std::max(longest, static_cast<Rank>(rank + 1));
  }
  return longest;
}

std::optional<Stabilizing> stabilizing_strategy(const Game& game) {
  Regions regions(game);
  BitMatrix rest = game.settled;
  std::optional<Ranks> ranks = stabilize(game, regions, rest, kNever);
  if (!ranks) return std::nullopt;

  // The rest set only shrinks with the bound, so each try starts from the last that worked.
  Rank works = slowest_recovery(game, rest, *ranks);
  for (Rank fails = 0; fails + 1 < works;) {
    const auto k = static_cast<Rank>((fails + works + 1) / 2);
    BitMatrix smaller = rest;
    if (std::optional<Ranks> quicker = stabilize(game, regions, smaller, k)) {
      rest = std::move(smaller);
      ranks = std::move(quicker);
      works = k;
    } else {
      fails = k;
    }
  }
  return Stabilizing{{Kind::k_stabilizing, std::move(*ranks)}, works};
}

}  // namespace shieldsynth

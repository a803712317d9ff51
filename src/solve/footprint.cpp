#include "shieldsynth/solve/footprint.hpp"

#include "passing.hpp"
#include "spread.hpp"

namespace shieldsynth {

Footprint footprint_of(const Game& game, const Strategy& strategy) {
  Footprint footprint;
  footprint.plausible_asked = BitMatrix(game.plausible.choices.size(), game.columns());
  footprint.missteps_asked = BitMatrix(game.missteps.choices.size(), game.columns());
  Frontier following(game);
  Frontier recovering(game);
  Passing passing(game);

  const auto answer = [&](const Choice& choice, StateId state) {
    const auto answers = game.answers(choice, state);
    std::uint32_t best = UINT32_MAX;
    for (const StateId next : answers) best = std::min(best, strategy.key(choice.target, next));
    const unsigned steps = (best >> 16U) % kSecondTier;
    if (steps <= kMaxRank) footprint.longest = std::max(footprint.longest, steps + 1);
    for (const StateId next : answers) {
      if (strategy.key(choice.target, next) != best) continue;
      (steps == 0 ? following : recovering).add(choice.target, next);
    }
  };
  const auto follow = [&](MonitorId row, ConstBitRow columns) {
    for_each_bit(columns, [&](std::uint32_t state) {
      passing.all_next(row, StateId{state}, [&](MonitorId next_row, StateId next) {
        following.add(next_row, next);
        return true;
      });
    });
    ask(game, game.missteps, row, columns, footprint.missteps_asked, answer);
  };
  const auto recover = [&](MonitorId row, ConstBitRow columns) {
    ask(game, game.plausible, row, columns, footprint.plausible_asked, answer);
    if (strategy.kind != Kind::admissible) return;
    ask(game, game.missteps, row, columns, footprint.missteps_asked, answer);
  };

  following.add(only(kInitialState), kInitialState);
  for (bool more = true; more;) {
    more = following.sweep(game.context(), follow);
    more = recovering.sweep(game.context(), recover) || more;
  }
  footprint.following = std::move(following).release();
  footprint.recovering = std::move(recovering).release();
  return footprint;
}

}  // namespace shieldsynth

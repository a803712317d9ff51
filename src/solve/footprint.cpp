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

  const auto steer = [&](const DesignSteps& steps, BitMatrix& asked, MonitorId row,
                         ConstBitRow columns, BitRow ended, BitRow going_on) {
    const auto answer = [&](const Choice& choice, StateId state) {
      const auto answers = game.answers(choice, state);
      const Strategy::Keys keys = strategy.keys(choice.target);
      const std::uint32_t best = keys.least(answers);
      const BitRow found = (best >> 16U) % kSecondTier == 0 ? ended : going_on;
      for (const StateId next : answers) {
        found[next / 64] |= std::uint64_t{keys[next] == best} << (next % 64);
      }
    };
    ask(game, steps, row, columns, asked, answer, [&](const Choice& choice) {
      following.add(choice.target, ended);
      recovering.add(choice.target, going_on);
    });
  };
  const auto follow = [&](MonitorId row, ConstBitRow columns, BitRow ended, BitRow going_on) {
    for_each_bit(columns, [&](std::uint32_t state) {
      passing.all_next(row, StateId{state}, [&](MonitorId next_row, StateId next) {
        following.add(next_row, next);
        return true;
      });
    });
    steer(game.missteps, footprint.missteps_asked, row, columns, ended, going_on);
  };
  const auto recover = [&](MonitorId row, ConstBitRow columns, BitRow ended, BitRow going_on) {
    steer(game.plausible, footprint.plausible_asked, row, columns, ended, going_on);
    if (strategy.mode_of_step(Mode::recovering, true) == Mode::fail_safe) return;
    steer(game.missteps, footprint.missteps_asked, row, columns, ended, going_on);
  };

  following.add(only(kInitialState), kInitialState);
  for (bool more = true; more;) {
    more = following.sweep(false, follow);  // Passing makes diagrams, which takes one thread.
    more = recovering.sweep(true, recover) || more;
  }
  footprint.following = std::move(following).release();
  footprint.recovering = std::move(recovering).release();
  return footprint;
}

}  // namespace shieldsynth

#include "goals.hpp"

#include <fmt/format.h>

#include <utility>

namespace shieldsynth::symbolic {
namespace {

/// Some seconds, where the diagrams are small.
constexpr std::size_t kMostLevels = 1U << 20U;

struct Levelled {
  Bdd states;
  Bdd serving;
};

/// The states of `within` that have a level. `unmet` has the steps that miss each promise.
Levelled with_levels(Arena& arena, const Bdd& within, const Bdd& met, const std::vector<Bdd>& unmet,
                     Account& account) {
  Bdd lower;
  Bdd good = met & arena.steps_into(within);
  Bdd progress;
  Bdd waiting;
  for (std::size_t number = 0, calm = 0; calm < unmet.size() && lower != within; ++number) {
    account.rounds = number;
    if (number == kMostLevels)
      throw bdd::TooLarge(
          fmt::format("a goal can be more steps away than the limit of {}", kMostLevels));
    const Bdd& misses = unmet[number % unmet.size()];
    Bdd level = within;
    Bdd stays;
    for (Bdd before; before != level;) {
      if (!misses.is_false()) stays = misses & arena.steps_into(level);
      before = std::exchange(level, level & arena.defensible(good | stays));
      if (misses.is_false()) break;
    }
    const Bdd added = level - lower;
    calm = added.is_false() ? calm + 1 : 0;
    progress |= added & good;
    waiting |= added & stays;
    lower |= added;
    good |= arena.steps_into(added);
  }
  return {lower, progress | (waiting - arena.answerable(progress))};
}

}  // namespace

GoalRegion solve_goals(Arena& arena, const Contest& contest, const Bdd& safe, Account& account) {
  std::vector<Bdd> unmet;
  for (const ir::Id promise : contest.promises) unmet.push_back(!arena.function_of(promise));
  if (unmet.empty()) unmet.emplace_back(false);
  GoalRegion region{safe, std::vector<Bdd>(contest.goals.size())};
  for (std::size_t goal = 0, calm = 0; calm < contest.goals.size();
       goal = (goal + 1) % contest.goals.size()) {
    Levelled found =
        with_levels(arena, region.winning, arena.function_of(contest.goals[goal]), unmet, account);
    calm = found.states == region.winning ? calm + 1 : 0;
    region.winning = std::move(found.states);
    region.serving[goal] = std::move(found.serving);
  }
  return region;
}

}  // namespace shieldsynth::symbolic

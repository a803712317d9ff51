// The GR(1) game of a contest's goals and promises, once its safety game is won.
//
// The levels, progress and waiting are those of `solve/goal_game.hpp`, with sets for lists. No
// level is leapt over, so a goal that lies behind a counter takes a round for each of its values.
#pragma once

#include <vector>

#include "arena.hpp"

namespace shieldsynth::symbolic {

struct GoalRegion {
  Bdd winning;
  /// By goal, the steps that serve it. Each is right where the step is sound and stays in
  /// `winning`.
  std::vector<Bdd> serving;
};

/// `safe` is the winning region of the safety game.
GoalRegion solve_goals(Arena& arena, const Contest& contest, const Bdd& safe, Account& account);

}  // namespace shieldsynth::symbolic

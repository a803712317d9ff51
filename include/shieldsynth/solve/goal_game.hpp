// The GR(1) game of goals and promises, on a graph.
//
// The shield wins a play if each goal is met again and again, or some promise is not. For one goal,
// the states get *levels*, and each level belongs to one promise, in rotation. A state joins a
// level if each input has an answer that makes *progress*, by meeting the goal or going to a lower
// level, or else *waits*: it stays on the level, in a step that does not meet that level's promise.
// On
//
//     0 -- 1 -- 2 |gate| 3        always eventually loc == 3, always eventually gate_open
//
// 2 and 3 have level 0, where 2 waits while the gate is shut; 1 has level 1, and 0 level 2. States
// with no level are lost, and so are those from which the environment can force a lost one. The
// goals take turns at this until none loses a state.
//
// A level looks only at the states that lead to a new one, or can wait for such a state. So a goal
// mostly costs one pass over the arcs, however many levels it has.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// The environment picks one of a state's moves, and the shield one of that move's arcs.
struct GoalGraph {
  struct Arc {
    StateId target;
    std::uint32_t marks;  ///< An index into `marks`.
  };

  std::size_t goals = 0;
  std::size_t promises = 0;
  std::vector<std::vector<bool>> marks;      ///< Whether each goal is met, and then each promise.
  std::vector<std::uint32_t> first_move{0};  ///< By state, and one more.
  Lists<Arc> arcs;                           ///< By move. None is empty.

  [[nodiscard]] std::size_t states() const { return first_move.size() - 1; }
};

class GoalGame {
 public:
  /// Solves it. Both must outlive the game.
  GoalGame(const GoalGraph& graph, const Context& context);

  [[nodiscard]] bool wins(StateId state) const { return lost_in_[state] == kNever; }
  /// For each arc of a move of a winning state: whether it makes progress on the goal, or else, if
  /// none does, whether it waits.
  [[nodiscard]] std::vector<bool> serving(std::size_t goal, StateId state,
                                          std::uint32_t move) const;

  /// A play in which the environment keeps its promises and a goal is not met.
  struct Lasso {
    struct Step {
      StateId state;
      std::uint32_t move;
      std::size_t arc;
    };
    std::vector<Step> steps;
    std::size_t loop_start = 0;
    std::size_t goal = 0;
  };
  /// The environment's winning strategy from a lost state, against a defence that heads for the
  /// goal.
  [[nodiscard]] Lasso lasso(StateId start) const;

 private:
  using Arc = GoalGraph::Arc;
  static constexpr std::uint32_t kNever = UINT32_MAX;
  struct Entry {
    StateId source;
    std::uint32_t move;
    std::uint32_t marks;
  };
  /// States that were lost together.
  struct Loss {
    std::size_t goal;
    std::vector<StateId> states;
  };
  class Waiting;

  [[nodiscard]] std::size_t rotation() const { return std::max<std::size_t>(graph_.promises, 1); }
  [[nodiscard]] bool meets(std::uint32_t marks, std::size_t goal) const {
    return graph_.marks[marks][goal];
  }
  [[nodiscard]] bool waits(std::uint32_t marks, std::size_t promise) const {
    return graph_.promises > 0 && !graph_.marks[marks][graph_.goals + promise];
  }
  [[nodiscard]] std::vector<std::uint32_t> levels_of(std::size_t goal) const;
  bool lose_those_without_level(std::size_t goal);
  [[nodiscard]] std::vector<std::uint32_t> helped_steps(std::size_t goal) const;

  const GoalGraph& graph_;
  const Context& context_;
  Lists<Entry> entries_;                ///< By target.
  std::vector<std::uint32_t> lost_in_;  ///< By state: an index into `losses_`.
  std::vector<Loss> losses_;
  std::vector<std::vector<std::uint32_t>> levels_;  ///< By goal and state.
};

}  // namespace shieldsynth

// The goals in the circuit of an explicit part.
//
// The true state also tells what the goals remember. Each goal has a table of its own, from that
// state and the design's step to the nearest output that serves it, and `Turns` says which is used.
#pragma once

#include <optional>

#include "menus.hpp"
#include "narrowing.hpp"
#include "shieldsynth/coding/goal_board.hpp"
#include "shieldsynth/correct/turns.hpp"
#include "true_state.hpp"

namespace shieldsynth {

class Serving {
 public:
  /// `minimal` is a result of `with_goals_kept`. `specification` must outlive this.
  Serving(const RuleAutomata& specification, UnfoldedConditions goals, const Automaton& minimal);

  /// What takes the place of the minimal automaton in the circuit.
  [[nodiscard]] const Automaton& states() const { return states_.automaton; }
  [[nodiscard]] const Automaton& memory() const { return goals_.memory; }
  /// Finds the corrections. `board` is that of `states`.
  void plan(const SplitBoard& board, Narrowing& narrowing, Menus& menus);

  /// The outputs for the goal that is served, and `otherwise` if none is.
  Outputs serve(CircuitBuilder& builder, const TrueState& state, Outputs otherwise);
  /// As `Turns::close`, after `serve`. `sent` has a word for each signal.
  std::vector<GoalWords> follow(ir::Builder& words, const std::vector<ir::Id>& sent, ir::Id allowed,
                                ir::Id lapsed);

 private:
  const RuleAutomata& specification_;
  UnfoldedConditions goals_;
  Remembering states_;
  std::vector<std::vector<const Correction*>> corrections_;  ///< By goal and state of the board.
  std::optional<Turns> turns_;
};

}  // namespace shieldsynth

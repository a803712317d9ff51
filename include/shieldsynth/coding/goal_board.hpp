// The goals of a part on its automata: which outputs they make wrong, and which serve one of them.
#pragma once

#include <optional>
#include <vector>

#include "shieldsynth/automata/outcomes.hpp"
#include "shieldsynth/observe/conditions.hpp"
#include "shieldsynth/solve/goal_game.hpp"

namespace shieldsynth {

/// The game of the goals on an automaton whose states tell what the goals remember.
class GoalBoard {
 public:
  /// `automaton` has an answer to each legal input, and `memories` gives the state of
  /// `goals.memory` for each of its own. All but that list must outlive the board.
  GoalBoard(const RuleAutomata& rules, const UnfoldedConditions& goals, const Automaton& automaton,
            std::span<const StateId> memories);
  GoalBoard(const GoalBoard&) = delete;
  GoalBoard& operator=(const GoalBoard&) = delete;

  [[nodiscard]] const GoalGame& game() const { return game_.value(); }
  /// The shape of a winning state, with each letter wrong that does not serve the goal.
  Node serving(std::size_t goal, StateId state);
  /// The least letter that takes this step.
  [[nodiscard]] Letter letter_of(const GoalGame::Lasso::Step& step) const;

 private:
  /// What states with one shape and one memory share. A *label* is an edge with some marks.
  struct Form {
    Node labelled = kWrong;  ///< From the letter to `edge_leaf(label)`.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> labels;
    Transitions by_input;              ///< From the input to `edge_leaf(move)`.
    Lists<std::uint32_t> move_labels;  ///< By move: the label of each arc.
  };

  Node marks_of(std::span<const Node> conditions);
  Form form_of(Node shape, Node marks);

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Outcomes outcomes_;
  ListInterner<std::uint32_t> marks_;  ///< The indices of the conditions that hold.
  std::vector<Form> forms_;
  std::vector<std::uint32_t> form_of_;  ///< By state.
  GoalGraph graph_;
  std::optional<GoalGame> game_;
  ListInterner<std::uint32_t> offers_;
  std::vector<Node> offered_;
};

/// An automaton beside what the goals remember.
struct Remembering {
  Automaton automaton;
  std::vector<StateId> memories;  ///< By state.
};

Remembering remembering(const Alphabet& alphabet, const Automaton& automaton,
                        const UnfoldedConditions& goals);

/// The minimal automaton of what `safe`, a winning region, allows without giving up a goal. It is
/// empty if the goals cannot be met.
Automaton with_goals_kept(const RuleAutomata& rules, const UnfoldedConditions& goals,
                          const Automaton& safe);
/// The same, for a part that may have no goals.
Automaton with_goals_kept(const RuleAutomata& rules, Automaton safe);

}  // namespace shieldsynth

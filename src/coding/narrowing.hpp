// Steering, before any key or distance is consulted: the preferences and then the safe values
// narrow the outputs that are not wrong, each unless it would leave none.
#pragma once

#include <optional>

#include "sent.hpp"
#include "shieldsynth/observe/conditions.hpp"
#include "shieldsynth/solve/board.hpp"
#include "staying.hpp"

namespace shieldsynth {

/// A board, and what splits the states of its minimal automaton.
struct SplitBoard : Board {
  Automaton recall;               ///< Runs beside the minimal automaton; empty if none is split.
  std::vector<StateId> recalled;  ///< By state of the board: that of `recall`.
  std::vector<StateId> memories;  ///< By state, if narrowed: what the preferences remember.
};

class Narrowing {
 public:
  /// Both must outlive this.
  Narrowing(const RuleAutomata& specification, const Staying& staying);

  /// With no steering, `minimal` as it is. A steered board also tells where each vehicle is that
  /// may have to stay.
  SplitBoard board_of(const Automaton& minimal);
  /// The menu that a state of one of its boards would have, if it allowed only what `shape` does.
  Node menu_of(const SplitBoard& board, StateId state, Node shape);

 private:
  Node safe_corrections(std::size_t signal);
  Node narrowed(Node shape, StateId memory);

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  const Staying& staying_;
  SentOutputs sent_;
  std::optional<UnfoldedConditions> preferences_;  ///< None with no steering.
  Node unchanged_ = kTrue;
  std::vector<Node> safe_;
  Diagrams::Operation rule_out_;
  HashMap<std::uint64_t, Node> menus_;  ///< By shape and memory.
};

}  // namespace shieldsynth

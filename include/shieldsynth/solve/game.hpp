// The game between design and shield, as a matrix: a row for each monitor state, and a column for
// each true state.
//
// A cell is a *position*. The design's step picks the next row, and leaves the shield a *move*: the
// next columns to choose among (`moves.hpp`, from the menus of `board.hpp`). A position is
// *settled* when the true state allows all that the design may believe to be allowed.
// `strategy.hpp` counts the steps back to such positions, and gives each position a key, of which a
// recovering shield takes the least. `footprint.hpp` finds the positions that it can then reach.
//
// With `always a -> next x`, let the design leave out an `x` that is owed while `a` is low. The
// only move sends it; the design can have meant nothing else; so the next position is settled and k
// = 1.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/monitor/monitor.hpp"
#include "shieldsynth/solve/moves.hpp"

namespace shieldsynth {

/// Stands for some letters of the design's by giving the move that they leave each true state.
enum InputClass : std::uint32_t {};
enum ChoiceId : std::uint32_t {};

/// Where a step of the design leaves the shield to choose. All rows that lead to one choice share
/// the work of finding its best answers.
struct Choice {
  MonitorId target;
  InputClass inputs;
};

/// The plausible steps of the design, or its missteps.
struct DesignSteps {
  std::vector<Choice> choices;
  Lists<ChoiceId> from;  ///< By monitor state.
  Lists<ChoiceId> into;  ///< By monitor state: the choices with that target.
  BitMatrix asked;       ///< By choice: the true states in which it comes up.
};

struct Game {
  const Alphabet& alphabet;
  const Board& board;
  const Automaton& automaton;  ///< The board's.
  Monitor monitor;
  Moves moves;
  Lists<MoveId> classes;  ///< By class and true state; `kNoMove` where it holds no legal input.
  BitMatrix applies;      ///< By class: the true states with a move.
  DesignSteps plausible;
  DesignSteps missteps;
  BitMatrix reached;  ///< The positions that come up when every step may get any correct answer.
  BitMatrix settled;  ///< Of those.

  [[nodiscard]] std::size_t rows() const { return monitor.size(); }
  [[nodiscard]] std::size_t columns() const { return automaton.size(); }
  /// The monitor state of a design that knows the true state.
  [[nodiscard]] MonitorId alone(StateId state) const { return only(board.minimal_state(state)); }
  [[nodiscard]] const Context& context() const { return alphabet.context(); }
  [[nodiscard]] std::span<const StateId> answers(const Choice& choice, std::size_t state) const {
    return moves.successors[classes[choice.inputs][state]];
  }
};

/// `minimal` is the winning region behind `board`. The board and the alphabet must outlive the
/// game.
Game build_game(const Alphabet& alphabet, const Automaton& minimal, const Board& board);

}  // namespace shieldsynth

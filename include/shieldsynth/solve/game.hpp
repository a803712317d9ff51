// The game between design and shield, as a matrix: a row for each monitor state, and a column for
// each true state.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/monitor/monitor.hpp"
#include "shieldsynth/solve/moves.hpp"

namespace shieldsynth {

/// Stands for some inputs by giving the move that they leave each true state.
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
  const Automaton& automaton;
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
  [[nodiscard]] const Context& context() const { return alphabet.context(); }
  [[nodiscard]] std::span<const StateId> answers(const Choice& choice, std::size_t state) const {
    return moves.successors[classes[choice.inputs][state]];
  }
};

/// `automaton` is a minimal winning region. It and the alphabet must outlive the game.
Game build_game(const Alphabet& alphabet, const Automaton& automaton);

}  // namespace shieldsynth

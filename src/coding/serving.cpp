#include "serving.hpp"

#include <utility>

#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {

Serving::Serving(const RuleAutomata& specification, UnfoldedConditions goals,
                 const Automaton& minimal)
    : specification_(specification),
      goals_(std::move(goals)),
      states_(remembering(*specification.alphabet, minimal, goals_)) {}

void Serving::plan(const SplitBoard& board, Narrowing& narrowing, Menus& menus) {
  std::vector<StateId> memories;
  for (std::uint32_t state = 0; state < board.automaton.size(); ++state)
    memories.push_back(states_.memories[board.minimal_state(StateId{state})]);
  GoalBoard game(specification_, goals_, board.automaton, memories);
  corrections_.resize(specification_.source.goals.size());
  for (std::uint32_t number = 0; number < board.automaton.size(); ++number) {
    const StateId state{number};
    specification_.alphabet->context().check(number);
    ensure(game.game().wins(state), "the goals can be met from each true state");
    for (std::size_t goal = 0; goal < corrections_.size(); ++goal) {
      const Node menu = narrowing.menu_of(board, state, game.serving(goal, state));
      corrections_[goal].push_back(&menus.among(menu, board, state));
    }
  }
}

Outputs Serving::serve(CircuitBuilder& builder, const TrueState& state, Outputs otherwise) {
  const std::vector<Goal>& goals = specification_.source.goals;
  const Turns& turns = turns_.emplace(builder.words(), goals);
  for (std::size_t goal = 0; goal < goals.size(); ++goal) {
    Correction tables;
    for (std::size_t group = 0; group < otherwise.size(); ++group) {
      tables.push_back(
          state.table(kFirstField, [&](StateId q) { return (*corrections_[goal][q])[group]; }));
    }
    const Outputs serving = builder.correct(
        {goals[goal].name + "_serving",
         "from the true state and the design's step: the nearest output that serves a goal"},
        tables, {state.field(kFirstField)});
    otherwise = builder.select("with_" + goals[goal].name, turns.served(goal), serving, otherwise);
  }
  return otherwise;
}

std::vector<GoalWords> Serving::follow(ir::Builder& words, const std::vector<ir::Id>& sent,
                                       ir::Id allowed, ir::Id lapsed) {
  // The true state means nothing after a broken assumption, and these go on.
  const Observers observers =
      observe_goals(specification_.source, specification_.alphabet->context());
  ir::Copier copy(observers.module, words);
  for (std::size_t signal = 0; signal < sent.size(); ++signal)
    copy.bind(observers.sent[signal], sent[signal]);
  copy.add_registers(observers.goals);
  std::vector<ir::Id> met;
  met.reserve(observers.goals.size());
  for (const ir::Id goal : observers.goals) met.push_back(copy(goal));
  copy.close();
  return turns_.value().close(met, allowed, lapsed);
}

}  // namespace shieldsynth

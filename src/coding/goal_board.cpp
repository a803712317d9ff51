#include "shieldsynth/coding/goal_board.hpp"

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"

namespace shieldsynth {

GoalBoard::GoalBoard(const RuleAutomata& rules, const UnfoldedConditions& goals,
                     const Automaton& automaton, std::span<const StateId> memories)
    : alphabet_(*rules.alphabet),
      diagrams_(alphabet_.diagrams()),
      outcomes_(alphabet_),
      graph_{rules.source.goals.size(), rules.source.promises.size()} {
  HashMap<std::uint32_t, Node> marks;
  KeyInterner forms;
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    alphabet_.context().check(state);
    const Node marked = memoized(marks, memories[state],
                                 [&] { return marks_of(goals.conditions[memories[state]]); });
    form_of_.push_back(forms.intern(automaton.shape(state), marked));
    if (forms_.size() < forms.size()) forms_.push_back(form_of(automaton.shape(state), marked));
    const Form& form = forms_[form_of_.back()];
    for (std::size_t move = 0; move < form.move_labels.size(); ++move) {
      for (const std::uint32_t label : form.move_labels[move]) {
        const auto [edge, its_marks] = form.labels[label];
        graph_.arcs.push({automaton.targets(state)[edge], its_marks});
      }
      graph_.arcs.close();
    }
    graph_.first_move.push_back(static_cast<std::uint32_t>(graph_.arcs.size()));
    if (graph_.arcs.total() > alphabet_.context().budget().edges)
      alphabet_.context().refuse("the game of the goals has too many edges");
  }
  for (std::size_t list = 0; list < marks_.size(); ++list) {
    std::vector<bool>& holds = graph_.marks.emplace_back(graph_.goals + graph_.promises);
    for (const std::uint32_t condition : marks_[list]) holds[condition] = true;
  }
  game_.emplace(graph_, alphabet_.context());
}

/// From the letter to the number of its marks.
Node GoalBoard::marks_of(std::span<const Node> conditions) {
  Node marks = leaf(marks_.intern({}));
  for (std::uint32_t condition = 0; condition < conditions.size(); ++condition) {
    marks = diagrams_.combine(
        diagrams_.new_operation(), marks, conditions[condition], [&](Node list, Node holds) {
          if (holds == kFalse) return list;
          const std::span<const std::uint32_t> earlier = marks_[leaf_value(list)];
          std::vector<std::uint32_t> more(earlier.begin(), earlier.end());
          more.push_back(condition);
          return leaf(marks_.intern(more));
        });
  }
  return marks;
}

GoalBoard::Form GoalBoard::form_of(Node shape, Node marks) {
  Form form;
  KeyInterner labels;
  form.labelled = diagrams_.apply(diagrams_.new_operation(), shape, marks,
                                  [&](Node x, Node y) -> std::optional<Node> {
                                    if (is_leaf(x) && !is_edge(x)) return x;
                                    if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
                                    return edge_leaf(labels.intern(edge_of(x), leaf_value(y)));
                                  });
  for (std::size_t label = 0; label < labels.size(); ++label)
    form.labels.push_back(labels.pair(label));
  const Node lists = diagrams_.map_leaves(outcomes_.by_input(form.labelled), [&](Node x) {
    return outcomes_[leaf_value(x)][0] == kIllegal ? kIllegal : edge_leaf(leaf_value(x));
  });
  form.by_input = split_targets(diagrams_, lists);
  for (const std::uint32_t list : form.by_input.targets) {
    for (const Node outcome : outcomes_[list]) {
      if (is_edge(outcome)) form.move_labels.push(edge_of(outcome));
    }
    form.move_labels.close();
  }
  return form;
}

Node GoalBoard::serving(std::size_t goal, StateId state) {
  const Form& form = forms_[form_of_[state]];
  std::vector<std::uint32_t> offer{form_of_[state]};
  HashSet<std::uint64_t> offered;
  for (std::uint32_t move = 0; move < form.move_labels.size(); ++move) {
    const std::vector<bool> serves = game().serving(goal, state, graph_.first_move[state] + move);
    for (std::size_t arc = 0; arc < serves.size(); ++arc) {
      offer.push_back(serves[arc] ? 1 : 0);
      if (serves[arc]) offered.insert(pair_key(move, form.move_labels[move][arc]));
    }
  }
  const auto [number, is_new] = offers_.insert(offer);
  if (!is_new) return offered_[number];
  return offered_.emplace_back(diagrams_.combine(
      diagrams_.new_operation(), form.by_input.shape, form.labelled, [&](Node move, Node label) {
        if (!is_edge(label)) return label;
        return offered.contains(pair_key(edge_of(move), edge_of(label)))
                   ? edge_leaf(form.labels[edge_of(label)].first)
                   : kWrong;
      }));
}

Letter GoalBoard::letter_of(const GoalGame::Lasso::Step& step) const {
  const Form& form = forms_[form_of_[step.state]];
  const std::uint32_t move = step.move - graph_.first_move[step.state];
  const Node inputs = diagrams_.where(form.by_input.shape, edge_leaf(move));
  const Node letters = diagrams_.where(form.labelled, edge_leaf(form.move_labels[move][step.arc]));
  return alphabet_.witness(diagrams_.conjunction(inputs, letters));
}

Remembering remembering(const Alphabet& alphabet, const Automaton& automaton,
                        const UnfoldedConditions& goals) {
  Product both = product(alphabet, automaton, goals.memory);
  Remembering result{std::move(both.automaton)};
  for (const auto& factors : both.factors) result.memories.push_back(factors.second);
  return result;
}

Automaton with_goals_kept(const RuleAutomata& rules, const UnfoldedConditions& goals,
                          const Automaton& safe) {
  const Alphabet& alphabet = *rules.alphabet;
  const Remembering all = remembering(alphabet, safe, goals);
  const GoalBoard board(rules, goals, all.automaton, all.memories);
  std::vector<StateId> image;
  for (std::uint32_t state = 0; state < all.automaton.size(); ++state)
    image.push_back(board.game().wins(StateId{state}) ? StateId{state} : kNoState);
  return minimize(alphabet, redirect(alphabet, all.automaton, image));
}

Automaton with_goals_kept(const RuleAutomata& rules, Automaton safe) {
  if (rules.source.goals.empty() || safe.empty()) return safe;
  return with_goals_kept(rules, unfold_goals(rules), safe);
}

}  // namespace shieldsynth

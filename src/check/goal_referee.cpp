#include "goal_referee.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "shieldsynth/automata/outcomes.hpp"
#include "shieldsynth/observe/conditions.hpp"

namespace shieldsynth::check {
namespace {

/// A referee beside what the goals remember. A leaf of its diagrams numbers a *step*: the next
/// state, and whether each goal and promise is met.
class GoalReferee {
 public:
  GoalReferee(const RuleAutomata& automata, const Referee& safe)
      : alphabet_(*automata.alphabet),
        diagrams_(alphabet_.diagrams()),
        first_promise_(automata.source.goals.size()),
        end_(first_promise_ + automata.source.promises.size()) {
    const UnfoldedConditions goals = unfold_goals(automata);
    Outcomes outcomes(alphabet_);
    KeyInterner pairs;
    pairs.intern(0, kInitialState);
    while (diagrams_of_.size() < pairs.size()) {
      alphabet_.context().check(diagrams_of_.size());
      const auto [own, memory] = pairs.pair(diagrams_of_.size());
      const std::span<const StateId> recalled = goals.memory.targets(memory);
      Node steps =
          extended(safe[own], goals.memory.shape(memory), [&](std::uint32_t to, Node edge) {
            return std::vector{pairs.intern(to, recalled[edge_of(edge)])};
          });
      for (const Node condition : goals.conditions[memory]) {
        steps = extended(steps, condition, [&](std::uint32_t step, Node holds) {
          std::vector<std::uint32_t> longer(steps_[step].begin(), steps_[step].end());
          longer.push_back(leaf_value(holds));
          return longer;
        });
      }
      diagrams_of_.push_back(steps);
      std::vector<std::vector<std::uint32_t>>& choices = choices_.emplace_back();
      for (const Node list : diagrams_.leaves(outcomes.by_input(steps))) {
        if (outcomes[leaf_value(list)][0] == kIllegal) continue;
        choices.emplace_back();
        for (const Node end : outcomes[leaf_value(list)]) {
          if (is_edge(end)) choices.back().push_back(edge_of(end));
        }
      }
    }
  }

  Referee keeping(const std::vector<std::size_t>& goals) {
    States winning(choices_.size(), true);
    for (States before; before != winning;) {
      before = winning;
      for (const std::size_t goal : goals) winning = reaching(goal, winning);
    }
    if (!winning[0]) return {};
    Referee referee;
    const Diagrams::Operation prune = diagrams_.new_operation();
    for (const Node steps : diagrams_of_) {
      referee.push_back(diagrams_.map_leaves(prune, steps, [&](Node end) {
        if (!is_edge(end)) return end;
        return winning[target(edge_of(end))] ? edge_leaf(target(edge_of(end))) : kWrong;
      }));
    }
    return referee;
  }

 private:
  using States = std::vector<bool>;

  template <class Extend>
  Node extended(Node steps, Node other, Extend extend) {
    return diagrams_.apply(diagrams_.new_operation(), steps, other,
                           [&](Node x, Node y) -> std::optional<Node> {
                             if (is_leaf(x) && !is_edge(x)) return x;
                             if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
                             return edge_leaf(steps_.intern(extend(edge_of(x), y)));
                           });
  }

  [[nodiscard]] std::uint32_t target(std::uint32_t step) const { return steps_[step][0]; }
  [[nodiscard]] bool meets(std::uint32_t step, std::size_t condition) const {
    return steps_[step][1 + condition] != 0;
  }

  /// The states of `within` that have a step which `is_good` for each legal input.
  template <class IsGood>
  [[nodiscard]] States forcing(States within, IsGood is_good) const {
    alphabet_.context().check();
    const auto has_answer = [&](const std::vector<std::uint32_t>& steps) {
      return std::ranges::any_of(steps, is_good);
    };
    for (std::size_t state = 0; state < within.size(); ++state)
      within[state] = within[state] && std::ranges::all_of(choices_[state], has_answer);
    return within;
  }

  /// Where the shield can force the goal and then `winning`, or that a promise is never met again.
  [[nodiscard]] States reaching(std::size_t goal, const States& winning) const {
    States near(winning.size());
    for (States before; before != near;) {
      before = near;
      const auto gains = [&](std::uint32_t step) {
        return near[target(step)] || (meets(step, goal) && winning[target(step)]);
      };
      near = forcing(winning, gains);
      for (std::size_t promise = first_promise_; promise < end_; ++promise) {
        States waiting = winning;
        for (States wider; wider != waiting;) {
          wider = waiting;
          waiting = forcing(wider, [&](std::uint32_t step) {
            return gains(step) || (!meets(step, promise) && wider[target(step)]);
          });
        }
        near = std::move(waiting);
      }
    }
    return near;
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  std::size_t first_promise_;
  std::size_t end_;
  ListInterner<std::uint32_t> steps_;
  std::vector<Node> diagrams_of_;                                 ///< By state.
  std::vector<std::vector<std::vector<std::uint32_t>>> choices_;  ///< By state and kind of input.
};

std::vector<std::size_t> all_goals(const RuleAutomata& automata) {
  std::vector<std::size_t> goals(automata.source.goals.size());
  std::iota(goals.begin(), goals.end(), 0);
  return goals;
}

}  // namespace

Referee referee_with_goals(const RuleAutomata& automata, const Obligations& rules,
                           const std::vector<std::size_t>& goals) {
  Referee safe = referee_of(*automata.alphabet, from_the_start(automata.assumptions), rules);
  return safe.empty() || goals.empty() ? safe : GoalReferee(automata, safe).keeping(goals);
}

Referee referee_with_goals(const RuleAutomata& automata) {
  return referee_with_goals(automata, from_the_start(automata.rules), all_goals(automata));
}

std::vector<std::string> conflict_with_goals(const RuleAutomata& automata) {
  Obligations rules = from_the_start(automata.rules);
  std::vector<std::size_t> goals = all_goals(automata);
  const auto drop_needless = [&](auto& list) {
    for (auto n = std::ssize(list); n-- > 0;) {
      const auto dropped = list[static_cast<std::size_t>(n)];
      list.erase(list.begin() + n);
      if (!referee_with_goals(automata, rules, goals).empty())
        list.insert(list.begin() + n, dropped);
    }
  };
  drop_needless(goals);
  drop_needless(rules);
  std::vector<std::string> names = names_of(rules);
  for (const std::size_t goal : goals) names.push_back(automata.source.goals[goal].name);
  return names;
}

}  // namespace shieldsynth::check

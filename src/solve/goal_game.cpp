#include "shieldsynth/solve/goal_game.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace shieldsynth {

/// A set of states, which shrinks to those that can wait within it for as long as a promise is
/// unmet.
class GoalGame::Waiting {
 public:
  /// A move that `progresses` needs no waiting.
  Waiting(const GoalGame& game, std::function<bool(std::uint32_t move)> progresses)
      : game_(game), progresses_(std::move(progresses)), is_member_(game.graph_.states()) {}

  [[nodiscard]] bool has(StateId state) const { return is_member_[state]; }
  [[nodiscard]] const std::vector<StateId>& members() const { return members_; }
  void add(StateId state) {
    is_member_[state] = true;
    members_.push_back(state);
  }
  void clear() {
    for (const StateId state : std::exchange(members_, {})) is_member_[state] = false;
  }

  /// A move of the state that neither progresses nor waits at a state that `may_stay`.
  template <class MayStay>
  [[nodiscard]] std::optional<std::uint32_t> threat(StateId state, std::size_t promise,
                                                    MayStay may_stay) const {
    const GoalGraph& graph = game_.graph_;
    const auto stays = [&](const Arc& arc) {
      return game_.waits(arc.marks, promise) && may_stay(arc.target);
    };
    for (std::uint32_t move = graph.first_move[state]; move < graph.first_move[state + 1]; ++move) {
      if (!progresses_(move) && std::ranges::none_of(graph.arcs[move], stays)) return move;
    }
    return std::nullopt;
  }

  /// Calls `dropped(state, move)` for each state that goes, with the move that it cannot answer.
  template <class Dropped>
  void shrink(std::size_t promise, Dropped dropped) {
    std::vector<StateId> doubted = members_;
    while (!doubted.empty()) {
      game_.context_.check();
      for (const StateId state : std::exchange(doubted, {})) {
        if (!has(state)) continue;
        const auto move = threat(state, promise, [&](StateId target) { return has(target); });
        if (!move) continue;
        is_member_[state] = false;
        dropped(state, *move);
        for (const Entry& entry : game_.entries_[state]) {
          if (has(entry.source) && game_.waits(entry.marks, promise))
            doubted.push_back(entry.source);
        }
      }
      sort_unique(doubted);
    }
    std::erase_if(members_, [&](StateId state) { return !has(state); });
  }

 private:
  const GoalGame& game_;
  std::function<bool(std::uint32_t)> progresses_;
  std::vector<bool> is_member_;
  std::vector<StateId> members_;
};

GoalGame::GoalGame(const GoalGraph& graph, const Context& context)
    : graph_(graph), context_(context), lost_in_(graph.states(), kNever), levels_(graph.goals) {
  entries_ = Lists<Entry>::grouped(graph.states(), [&](const auto& put) {
    for (std::uint32_t state = 0; state < graph.states(); ++state) {
      for (std::uint32_t move = graph.first_move[state]; move < graph.first_move[state + 1];
           ++move) {
        for (const Arc& arc : graph.arcs[move])
          put(arc.target, Entry{StateId{state}, move, arc.marks});
      }
    }
  });
  for (std::size_t goal = 0, calm = 0; calm < graph.goals; goal = (goal + 1) % graph.goals) {
    levels_[goal] = levels_of(goal);
    calm = lose_those_without_level(goal) ? 0 : calm + 1;
  }
}

std::vector<std::uint32_t> GoalGame::levels_of(std::size_t goal) const {
  std::vector<std::uint32_t> levels(graph_.states(), kNever);
  const auto is_open = [&](StateId state) { return wins(state) && levels[state] == kNever; };
  std::vector<bool> progresses(graph_.arcs.size());
  for (std::uint32_t move = 0; move < graph_.arcs.size(); ++move) {
    progresses[move] = std::ranges::any_of(graph_.arcs[move], [&](const Arc& arc) {
      return meets(arc.marks, goal) && wins(arc.target);
    });
  }
  // At first all states, and then those with a move that has come to progress.
  std::vector<StateId> news;
  for (std::uint32_t state = 0; state < graph_.states(); ++state) news.push_back(StateId{state});
  std::vector<std::size_t> news_seen(rotation());
  std::vector<std::uint32_t> tried_for(graph_.states(), kNever);
  Waiting level(*this, [&](std::uint32_t move) { return static_cast<bool>(progresses[move]); });
  for (std::uint32_t number = 0; std::ranges::min(news_seen) < news.size(); ++number) {
    const std::size_t promise = number % rotation();
    const auto consider = [&](StateId state) {
      if (is_open(state) && std::exchange(tried_for[state], number) != number &&
          !level.threat(state, promise, is_open)) {
        level.add(state);
      }
    };
    for (std::size_t& seen = news_seen[promise]; seen < news.size(); ++seen) consider(news[seen]);
    // NOLINTNEXTLINE(modernize-loop-convert): the level grows.
    for (std::size_t done = 0; done < level.members().size(); ++done) {
      for (const Entry& entry : entries_[level.members()[done]]) {
        if (waits(entry.marks, promise)) consider(entry.source);
      }
    }
    level.shrink(promise, [](StateId, std::uint32_t) {});
    for (const StateId state : level.members()) {
      levels[state] = number;
      for (const Entry& entry : entries_[state]) {
        if (!progresses[entry.move]) news.push_back(entry.source);
        progresses[entry.move] = true;
      }
    }
    level.clear();
  }
  return levels;
}

bool GoalGame::lose_those_without_level(std::size_t goal) {
  const std::size_t before = losses_.size();
  const auto lose = [&](std::vector<StateId> states) {
    if (states.empty()) return;
    for (const StateId state : states) lost_in_[state] = static_cast<std::uint32_t>(losses_.size());
    losses_.push_back({goal, std::move(states)});
  };
  std::vector<StateId> found;
  for (std::uint32_t state = 0; state < graph_.states(); ++state) {
    if (wins(StateId{state}) && levels_[goal][state] == kNever) found.push_back(StateId{state});
  }
  lose(std::exchange(found, {}));
  const auto is_way_out = [&](const Arc& arc) { return wins(arc.target); };
  for (std::size_t done = before; done < losses_.size(); ++done) {
    context_.check();
    for (const StateId state : losses_[done].states) {
      for (const Entry& entry : entries_[state]) {
        if (wins(entry.source) && std::ranges::none_of(graph_.arcs[entry.move], is_way_out))
          found.push_back(entry.source);
      }
    }
    sort_unique(found);
    lose(std::exchange(found, {}));
  }
  return losses_.size() > before;
}

std::vector<bool> GoalGame::serving(std::size_t goal, StateId state, std::uint32_t move) const {
  const std::vector<std::uint32_t>& levels = levels_[goal];
  std::vector<bool> progress;
  std::vector<bool> waiting;
  for (const auto& [target, marks] : graph_.arcs[move]) {
    progress.push_back(wins(target) && (meets(marks, goal) || levels[target] < levels[state]));
    waiting.push_back(levels[target] == levels[state] && waits(marks, levels[state] % rotation()));
  }
  return std::ranges::count(progress, true) > 0 ? progress : waiting;
}

/// By state: the fewest steps before one that meets the goal, if the environment helps.
std::vector<std::uint32_t> GoalGame::helped_steps(std::size_t goal) const {
  std::vector<std::uint32_t> steps(graph_.states(), kNever);
  std::vector<StateId> queue;
  const auto reach = [&](StateId state, std::uint32_t count) {
    if (steps[state] != kNever) return;
    steps[state] = count;
    queue.push_back(state);
  };
  for (std::size_t target = 0; target < entries_.size(); ++target) {
    for (const Entry& entry : entries_[target]) {
      if (meets(entry.marks, goal)) reach(entry.source, 0);
    }
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the queue grows.
  for (std::size_t done = 0; done < queue.size(); ++done) {
    for (const Entry& entry : entries_[queue[done]]) reach(entry.source, steps[queue[done]] + 1);
  }
  return steps;
}

GoalGame::Lasso GoalGame::lasso(StateId start) const {
  // Among the states of one loss, the environment drives out of each promise's waiting in turn.
  // Whatever meets that loss's goal leads to an earlier loss, which can happen only so often.
  std::uint32_t loss = kNever;
  const auto progresses = [&](const Arc& arc) {
    return lost_in_[arc.target] > loss ||
           (lost_in_[arc.target] == loss && meets(arc.marks, losses_[loss].goal));
  };
  Waiting trap(*this, [&](std::uint32_t move) {
    return std::ranges::any_of(graph_.arcs[move], progresses);
  });
  HashMap<std::uint64_t, std::uint32_t> threats;
  HashMap<std::uint64_t, std::size_t> visited;
  std::map<std::size_t, std::vector<std::uint32_t>> steps_by_goal;
  Lasso play;
  StateId state = start;
  for (std::uint32_t promise = 0;
       visited.emplace(pair_key(state, promise), play.steps.size()).second;) {
    if (std::exchange(loss, lost_in_[state]) != lost_in_[state]) {
      for (std::uint32_t each = 0; each < rotation(); ++each) {
        for (const StateId member : losses_[loss].states) trap.add(member);
        trap.shrink(
            each, [&](StateId from, std::uint32_t move) { threats[pair_key(from, each)] = move; });
        ensure(trap.members().empty(), "a lost state cannot wait for ever");
      }
      play.goal = losses_[loss].goal;
      if (!steps_by_goal.contains(play.goal)) steps_by_goal[play.goal] = helped_steps(play.goal);
    }
    const std::uint32_t move = threats.at(pair_key(state, promise));
    const std::span<const Arc> arcs = graph_.arcs[move];
    const std::vector<std::uint32_t>& steps = steps_by_goal[play.goal];
    const auto arc = std::ranges::min_element(arcs, {}, [&](const Arc& one) {
      return std::pair(!meets(one.marks, play.goal), steps[one.target]);
    });
    play.steps.push_back({state, move, static_cast<std::size_t>(arc - arcs.begin())});
    if (!waits(arc->marks, promise))
      promise = (promise + 1) % static_cast<std::uint32_t>(rotation());
    state = arc->target;
    play.loop_start =
        visited.contains(pair_key(state, promise)) ? visited.at(pair_key(state, promise)) : 0;
  }
  return play;
}

}  // namespace shieldsynth

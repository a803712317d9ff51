// The violation monitor on whole subsets, and the positions of the game.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "plain/tables.hpp"

namespace shieldsynth::plain {

/// Sets of states are numbered as they are met. The arena must outlive the monitor.
class Monitor {
 public:
  struct Step {
    int next = 0;
    bool misstep = false;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
    auto operator<=>(const Step&) const = default;
  };
  /// What one input can do to a set.
  struct Steps {
    std::vector<Step> by_output;
    std::vector<Step> distinct;
  };

  Monitor(const Arena& arena, bool only_maximal) : arena_(arena), only_maximal_(only_maximal) {}

  int number_of(std::vector<int> members);
  [[nodiscard]] const std::vector<int>& members(int set) const { return sets_[set]; }
  [[nodiscard]] int size() const { return static_cast<int>(sets_.size()); }
  /// `input` must be legal in `true_state`, which matters only if it is legal in no member.
  const Steps& steps(int set, int true_state, int input);

 private:
  const Arena& arena_;
  bool only_maximal_;
  std::deque<std::vector<int>> sets_;
  std::map<std::vector<int>, int> numbers_;
  std::deque<std::vector<Steps>> steps_;  ///< By set and input; empty until asked for.
};

struct Position {
  int set = 0;
  int state = 0;
};

/// All positions that are reached when every step may get any correct answer. The first is initial.
class Game {
 public:
  /// Throws `TooLarge` if there are more than `max_positions`.
  Game(const Arena& arena, bool only_maximal, std::size_t max_positions);

  [[nodiscard]] int size() const { return static_cast<int>(positions_.size()); }
  [[nodiscard]] Position position(int g) const { return positions_[g]; }
  [[nodiscard]] int number_of(int set, int state) const { return numbers_[set][state]; }
  [[nodiscard]] bool is_settled(int g) const;
  [[nodiscard]] Monitor& monitor() const { return monitor_; }

  /// Calls `visit(misstep, answers)` for all that the environment and the design can do at `g`.
  /// `answers` are the positions that the shield's correct outputs lead to.
  template <class Visit>
  void for_each_move(int g, Visit&& visit) const {
    const auto [set, state] = positions_[g];
    std::vector<int> answers;
    for (int i = 0; i < arena_.minimal.inputs; ++i) {
      if (!arena_.minimal.is_legal(state, i)) continue;
      for (const Monitor::Step& step : monitor_.steps(set, state, i).distinct) {
        answers.clear();
        for (const int to : successors_[state][i]) answers.push_back(number_of(step.next, to));
        visit(step.misstep, answers);
      }
    }
  }
  /// Where passing the plausible steps leads from the settled position `g`.
  [[nodiscard]] std::vector<int> passed(int g) const;

 private:
  const Arena& arena_;
  mutable Monitor monitor_;
  std::vector<std::vector<std::vector<int>>> successors_;  ///< By state and input; distinct.
  std::vector<Position> positions_;
  std::vector<std::vector<int>> numbers_;
};

}  // namespace shieldsynth::plain

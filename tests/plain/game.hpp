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
  int recalled = 0;  ///< By the preferences.
};

/// All positions that are reached when every step may get any answer that steering leaves. The
/// first `roots` are initial.
class Game {
 public:
  /// Throws `TooLarge` if there are more than `max_positions`.
  Game(const Arena& arena, bool only_maximal, std::size_t max_positions);

  [[nodiscard]] int size() const { return static_cast<int>(positions_.size()); }
  [[nodiscard]] int roots() const { return arena_.roots; }
  [[nodiscard]] Position position(int g) const { return positions_[g]; }
  [[nodiscard]] int number_of(Position at) const { return numbers_[at.set][column_of(at)]; }
  [[nodiscard]] bool is_settled(int g) const;
  [[nodiscard]] Monitor& monitor() const { return monitor_; }

  /// Calls `visit(misstep, answers)` for all that the environment and the design can do at `g`.
  /// `answers` are the positions that the shield's choices lead to.
  template <class Visit>
  void for_each_move(int g, Visit&& visit) const {
    std::vector<int> answers;
    for_each_step(positions_[g], [&](const Monitor::Step& step, const std::vector<int>& columns) {
      answers.clear();
      for (const int column : columns) answers.push_back(numbers_[step.next][column]);
      visit(step.misstep, answers);
    });
  }
  /// Where passing the plausible steps leads from the settled position `g`.
  [[nodiscard]] std::vector<int> passed(int g) const;

 private:
  /// The true state and what is recalled, in one number.
  [[nodiscard]] int column_of(Position at) const {
    return at.recalled * arena_.minimal.size() + at.state;
  }
  [[nodiscard]] Position after(Position at, int set, int input, int sent) const;
  /// The distinct columns that the shield can choose among.
  [[nodiscard]] const std::vector<int>& choices(Position at, int input, int design) const;

  template <class Visit>
  void for_each_step(Position at, Visit&& visit) const {
    for (int i = 0; i < arena_.minimal.inputs; ++i) {
      if (!arena_.minimal.is_legal(at.state, i)) continue;
      const Monitor::Steps& steps = monitor_.steps(at.set, at.state, i);
      if (arena_.steering.narrows()) {
        for (int o = 0; o < arena_.minimal.outputs; ++o)
          visit(steps.by_output[o], choices(at, i, o));
      } else {
        for (const Monitor::Step& step : steps.distinct) visit(step, choices(at, i, 0));
      }
    }
  }

  const Arena& arena_;
  mutable Monitor monitor_;
  mutable std::vector<std::vector<std::vector<int>>> choices_;  ///< By column and letter.
  std::vector<Position> positions_;
  std::vector<std::vector<int>> numbers_;
};

}  // namespace shieldsynth::plain

// Goals and promises on tables: the GR(1) game by whole rounds, and whose turn it is.
#pragma once

#include <cstdint>
#include <vector>

#include "plain/letters.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth::plain {

struct Table;

/// What a shield remembers for its goals.
struct GoalMemory {
  int recalled = 0;  ///< By their conditions.
  int turn = 0;
  std::vector<int> waited;  ///< By goal, up to one more than its patience.
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const GoalMemory&) const = default;
};

/// A *place* is a state of a table with what the conditions recall.
class Goals {
 public:
  /// Runs the conditions' observers in the interpreter. Throws `TooLarge` past `max_entries`.
  Goals(const Specification& specification, std::size_t max_entries);

  [[nodiscard]] bool empty() const { return patience_.empty(); }
  /// A table with a state for each place of `safe`, where a step to a losing place is wrong. It has
  /// no states if the first place loses.
  [[nodiscard]] Table kept(const Table& safe) const;
  /// Finds the levels on the table that the shield will follow.
  void rank(const Table& minimal) { levels_ = solved(minimal); }

  [[nodiscard]] GoalMemory initial() const { return {0, 0, std::vector<int>(patience_.size())}; }
  /// The goal that is served, or -1.
  [[nodiscard]] int served(const GoalMemory& memory) const;
  /// The outputs among which the shield takes one. `minimal` is that of `rank`.
  [[nodiscard]] std::vector<int> offered(const Table& minimal, int state, const GoalMemory& memory,
                                         int input) const;
  [[nodiscard]] GoalMemory after(GoalMemory memory, int input, int sent) const;
  /// Of the goals and then the promises.
  [[nodiscard]] bool meets(int recalled, int input, int sent, int condition) const {
    return steps_[recalled][input * outputs_ + sent].met[condition];
  }

 private:
  struct Step {
    int next = 0;
    std::vector<bool> met;
  };
  using Levels = std::vector<int>;  ///< By place; -1 for none.

  [[nodiscard]] int memories() const { return static_cast<int>(steps_.size()); }
  /// Negative if the table has no state there.
  [[nodiscard]] int next_place(const Table& table, int place, int input, int sent) const;
  [[nodiscard]] bool waits(int place, int input, int sent, int level) const;
  [[nodiscard]] Levels levels_of(const Table& table, int goal, const Levels& winning) const;
  [[nodiscard]] std::vector<Levels> solved(const Table& table) const;

  std::vector<int> patience_;
  int promises_ = 0;
  int outputs_ = 0;
  std::size_t max_entries_;
  std::vector<std::vector<Step>> steps_;  ///< By what is recalled, and letter.
  std::vector<Levels> levels_;            ///< By goal.
};

}  // namespace shieldsynth::plain

// The goals on a bench: whether each is met, and the checker's own count of how long it has waited.
//
// Three goals with a patience of 200 would multiply the states by millions. So a search may leave
// the counts *free*: in each cycle a new input stands for a goal's count, and also for the register
// `GOAL_waited` of the circuit, if it has one. A claim says that both then take the same next
// value. As they start alike they are always equal, so each real run is among those searched. A
// goal that is never met again does become overdue, which a loop must respect.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "bench.hpp"

namespace shieldsynth::check {

struct Timing {
  bool is_free = false;
  /// If not empty: by signal, the one value that the design gives for each output.
  Values stubborn;
};

inline constexpr const char* kUnexcusedChange =
    "the shield changes an output that is not wrong, while no goal is overdue";
inline constexpr const char* kGoalsGivenUp =
    "after the shield's output, the rules and goals can no longer be guaranteed";

/// The most that fit a search, where a goal counts twice.
inline constexpr std::size_t kMostGoalMarks = 25;

class GoalWatch {
 public:
  /// Adds nothing if there is no goal. The bench must outlive it.
  GoalWatch(Bench& bench, const Specification& specification, const Subject& subject,
            const Timing& timing, const Context& context);

  Literal late = kLow;  ///< Some goal is overdue.
  /// For a bench that follows the assumptions itself: the step neither breaks one nor tries a
  /// restart.
  Literal is_whole = kLow;
  /// Whether each goal is met; then what holds again and again in a fair run.
  Wires marks;

  /// Whether a free count stands for a register of the circuit, so that a run may be no real one.
  [[nodiscard]] bool cuts() const { return !cuts_.empty(); }
  /// Puts the free counts for those registers, in all latches' next values and in `literals`. The
  /// graph is the bench's, or a copy.
  void cut(Graph& graph, Wires& literals) const;

 private:
  Literal runs_out(const Goal& goal, Literal met, const Subject& subject, bool is_free);

  Bench& bench_;
  std::vector<std::pair<Wires, Wires>> cuts_;  ///< A register, and the inputs for it.
};

/// The index of the circuit's register that may hold the goal's count. It is only a guess.
std::optional<std::size_t> count_register(const Subject& subject, const Goal& goal);

}  // namespace shieldsynth::check

// Counts steps to a goal over the design's plausible steps, a row at a time.
#pragma once

#include "row_kernels.hpp"
#include "shieldsynth/solve/strategy.hpp"

namespace shieldsynth {

/// Rows are solved by strongly connected component, successors first, so that most take one pass.
/// Each result is the unique fixpoint of its equations, and so the same for any number of threads.
class RankSolver {
 public:
  explicit RankSolver(const Game& game);

  /// The fewest steps in which the shield can force `goal` against every plausible design without
  /// leaving `within`; `kNever` if that is more than `most`.
  Ranks forced(const BitMatrix& goal, const BitMatrix& within, Rank most = kNever);

  /// The fewest steps to the end of a recovery when all help and the shield takes the least
  /// `forced`.
  Ranks helped(const Ranks& forced);

  /// The rows, with the targets of plausible steps first as far as cycles allow.
  [[nodiscard]] const std::vector<std::uint32_t>& successors_first() const { return post_order_; }

 private:
  template <class Answer>
  void solve(Ranks& ranks, const BitMatrix& open, Fold fold, Rank most, const Answer& answer);

  const Game& game_;
  Lists<MonitorId> layers_;  ///< A plausible step stays in its component or goes down a layer.
  Lists<MonitorId> cycle_sources_;  ///< By row: the rows of its component with a step to it.
  std::vector<std::uint32_t> post_order_;
  Ranks best_;  ///< By plausible choice: the rank after the shield's best answer.
};

}  // namespace shieldsynth

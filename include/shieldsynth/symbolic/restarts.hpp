// When a restart succeeds, and what to send until it does.
//
// A restart can put the registers where no run from the first step leads, so the game is solved for
// all their values. On the line 0 -- 1 -- 2 -- 3 -- 4, with
//
//     output loc : line at here          rule fence: never loc in {3, 4}
//
// a restart succeeds unless `here` is 4. There the shield may send 3 or 4. Were the assumption to
// hold from now on, `here` would next be what it sends, so 3 has the *rank* 0, and 4 the rank 1.
// Ranks count the steps in which success can be forced. Where it cannot, they count the steps that
// it takes if the environment helps, and come after all of the first sort.
#pragma once

#include <vector>

#include "shieldsynth/symbolic/game.hpp"

namespace shieldsynth {

/// Its words are right for any values of the registers.
struct RestartSolution {
  ir::Module module;  ///< That of the observers, with the same ids, and the words named here.
  std::vector<std::size_t> fallback_rules;
  std::vector<Lapse> lapses;

  ir::Id illegal{};
  /// The input is legal, and has an output that is not wrong. It reads no output.
  ir::Id answerable{};
  /// These two say that the step leads to where all rules, or the fallback rules with no
  /// assumption, can be kept. The first implies the second.
  ir::Id stays_whole{};
  ir::Id stays_safe{};
  /// Of an output that is not wrong for the fallback rules, after a lapse: none has a lower rank.
  ir::Id soonest{};
  std::vector<ir::Id> serving;  ///< As in `WinningRegion`.
  /// If asked for: the registers are as at first, or as a restart may find them.
  ir::Id may_start{};
};

/// `observers` are from `observe_as_run`. None if the rules can be kept from nowhere. Throws as
/// `solve_symbolically` does.
std::optional<RestartSolution> solve_restarts(const Specification& specification,
                                              const Observers& observers, bool with_starts,
                                              const Context& context);

/// What tells whether a step tries a restart, and whether that fails. None reads an output.
struct RestartSigns {
  ir::Id failed{};  ///< A register, for the caller to set to whether this step's restart fails.
  ir::Id breach{};  ///< The shield has been whole, and this input ends that.
  ir::Id stuck{};   ///< A restart would fail.
};

/// `builder` goes on from the solution's module.
RestartSigns restart_signs(ir::Builder& builder, const Specification& specification,
                           const Observers& observers, const RestartSolution& solution);

}  // namespace shieldsynth

// A search of a circuit with goals that lists no state: it keeps sets of them as decision diagrams.
#pragma once

#include <functional>

#include "goal_watch.hpp"

namespace shieldsynth::check {

/// What is asked of a bench, in literals of its graph. No goal may be missed for ever in a run that
/// is fair, and whose steps are at last all `whole`.
struct Sweep {
  Question question;  ///< Only its graph and alarms count. The graph is the bench's, or more.
  Literal whole = kHigh;
  Wires order;  ///< A hint: latches, inputs and outputs as sent, in an order for diagrams.
  /// The refutation that a run is, if it ends in an alarm.
  std::function<Refutation(const sat::Run&)> refutation;
};

/// Adds the outcome to `verdict`. Throws `Status::limit` after a fixed effort.
void sweep_claims(const Bench& bench, const GoalWatch& watch, Sweep sweep,
                  const std::vector<Goal>& goals, Verdict& verdict, const Context& context);

}  // namespace shieldsynth::check

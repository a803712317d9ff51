// The safety game on the registers of observers, solved with binary decision diagrams.
//
// The search goes backward: each round takes away the states in which some legal input has no
// output that breaks no rule and leads to a state still left. With
//
//     rule av:    always a_pace -> within[150] v_pace
//     rule upper: always v_pace -> next throughout[498] !v_pace
//
// the first round takes away `av == 1 && upper >= 1`, and the second `av == 2 && upper >= 2`. After
// a few more, one leap takes away all of `av != 0 && av <= upper`, whatever the bounds. No rule is
// broken by an `a_pace` that leads there, so that comparison is the region's one test.
//
// In `src/symbolic`, `rulebook` brings each question to a `contest`, and `arena` makes diagrams of
// that. `backward` searches, helped by `forward` (an invariant) and `countdown` (the leaps).
// `region_words` and `player` turn the result into words, or into a play.
#pragma once

#include <optional>
#include <vector>

#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth {

/// What a shield needs in order to keep some rules. All are words of one bit, over registers alone.
struct WinningRegion {
  /// Holds at first, and after each step of a shield that keeps to the region. It is as strong as
  /// was cheap to find, and is a conjunction.
  std::vector<ir::Id> invariant;
  /// Where `invariant` holds and the input is legal, an output is wrong exactly when it breaks one
  /// of the rules or leads to registers that fail one of these. Mostly there are none.
  std::vector<ir::Id> tests;
  /// By goal: whether a step that is not wrong serves it. These alone read the inputs too.
  std::vector<ir::Id> serving;
  /// Whether some states lose. If there are no `tests`, no step that keeps the rules leads to one.
  bool has_losing_states = false;
};

struct GameSolution {
  ir::Module module;  ///< That of the observers, with the same ids, and the words named here.
  WinningRegion region;
  /// Whether this step's input breaks an assumption. No output is in its cone.
  ir::Id illegal{};
  /// The indices of the rules that hold even after a broken assumption: all, if there is none.
  std::vector<std::size_t> fallback_rules;
  /// Theirs, with no assumption. It holds in each state of `region`'s, and reads only the registers
  /// of those rules.
  WinningRegion fallback;
};

/// None if the rules are unrealizable. `observers` are those of `specification`. Threads may call
/// it at once. Throws `Status::error` for assumptions that the environment could not keep, and
/// `Status::limit` with the rules at fault.
std::optional<GameSolution> solve_symbolically(const Specification& specification,
                                               const Observers& observers, const Context& context);

}  // namespace shieldsynth

// The observers of a shield that resumes after a broken assumption.
//
// A *restart* gives some registers another value before the step is taken. Those that hold the past
// stay. Those that hold what an assumption, or a rule that is no fallback rule, is *owed* lapse. In
//
//     rule home: always low && !prev(low) -> within[3] loc == 0
//
// the counter of the deadline goes back to 0, and the copy of `low` stays. What starts with
// `always` is asked for anew. Any other formula speaks of the first step alone, and is dropped.
#pragma once

#include <span>
#include <vector>

#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth {

/// Whether the shield has an assumption to resume after.
inline bool resumes(const Specification& specification) {
  return specification.resume && !specification.assumptions.empty();
}

/// As `observe`, which takes a vehicle to be where it was sent. Here `prev(loc)` reads the input
/// that `loc` is `at`, and with `resume` each rule has what it is owed in registers of its own.
Observers observe_as_run(const Specification& specification, const Context& context);

/// Those of `observers.owed` that no rule of `fallback` reads.
std::vector<Lapse> lapses_of(const Observers& observers, std::span<const std::size_t> fallback);

/// Makes the builder's registers take each step from the values of `lapses` while `restarts` is 1,
/// and replaces each of `words` by what it is in such a step. `restarts` itself, and all other
/// words, go on reading the registers as they were.
void lapse_when(ir::Builder& builder, ir::Id restarts, std::span<const Lapse> lapses,
                std::span<ir::Id* const> words);

/// Observers for following a run. Their module has one more input, which is 1 in a step that tries
/// a restart.
Observers with_restart_input(Observers observers, std::span<const std::size_t> fallback);

}  // namespace shieldsynth

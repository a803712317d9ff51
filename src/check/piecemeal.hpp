// Checks an invariant of a large graph in many small questions, most of which see little of it.
//
// Some leaves of the graph, such as a vehicle's command and memory, have an *owner*. A duty is that
// an alarm is quiet, or that a conjunct of the invariant holds after the cycle. It is first tried
// where some gates are replaced by free inputs, which can only make it harder to keep:
//
// - A duty of one owner's is tried without the gates that read only other owners.
// - Any other is tried without the gates that read just one owner's inputs and latches. Those are a
//   vehicle's tables, and that two vehicles stay apart depends on no entry of them. All that is
//   kept of such a gate is whether it has a fixed value unless its owner makes a misstep.
//
// What is left is tried on the whole graph.
#pragma once

#include <cstddef>
#include <vector>

#include "question.hpp"

namespace shieldsynth::check {

struct Owner {
  Wires leaves;            ///< Inputs and latches. One with two owners has none.
  Literal states = kHigh;  ///< Its conjunct of the invariant.
  Literal misstep = kHigh;
  std::vector<std::size_t> alarms;  ///< Indices of the question's.
};

/// True if `shared` and the owners' conjuncts are together an invariant in which no alarm can
/// sound. False says nothing.
bool proves_piecemeal(Question question, const Wires& shared, const std::vector<Owner>& owners,
                      const Context& context);

}  // namespace shieldsynth::check

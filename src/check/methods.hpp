// The two ways to a verdict on a circuit as a whole. Each throws `Status::limit` where it has none.
#pragma once

#include "seat.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::check {

struct Trial {
  const Specification& specification;
  const Subject& subject;
  const ProofOptions& options;
  Shelf& shelf;
};

/// Visits each state of circuit and rules together, and at most `most_states`.
Verdict by_search(const Trial& trial, const RuleAutomata& automata, std::size_t most_states);

/// Proves all but recovery.
Verdict by_induction(const Trial& trial, const Context& context);

}  // namespace shieldsynth::check

// Finds which pairs of facts about a graph's latches never hold together.
#pragma once

#include <vector>

#include "shieldsynth/sat/solver.hpp"

namespace shieldsynth::sat {

/// No reachable state has both `a` and `b`, which may be one fact.
struct Exclusion {
  Literal a;
  Literal b;
  bool is_guarded = false;  ///< It is known only for the states in which the guard holds.
};

/// All literals here but `calm` are over latches alone.
struct ExclusionSearch {
  std::vector<Wires> groups;  ///< Facts are paired within a group, each also negated.
  Literal guard = kHigh;
  Literal known = kHigh;        ///< An invariant that may be taken for granted.
  Wires calm;                   ///< Inputs that are seldom high, such as a reset.
  Effort effort = 200'000'000;  ///< Some 20 seconds' worth.
};

/// The largest set that induction proves, less the pairs with a fact that never holds at all. Empty
/// if that takes more than `search.effort`.
std::vector<Exclusion> exclusions_of(const Graph& graph, const ExclusionSearch& search,
                                     const Context& context);

/// Holds in the states that `search.known` and the exclusions allow.
Literal invariant_of(Graph& graph, const ExclusionSearch& search, const Context& context);

}  // namespace shieldsynth::sat

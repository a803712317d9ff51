// The true states of a shield, and what it may send in each.
#pragma once

#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

struct Board {
  /// The minimal winning region. Steering may split its states by what the preferences remember.
  Automaton automaton;
  std::vector<StateId> unsplit;  ///< By state: the minimal one. Empty if none is split.
  /// By state; empty with no steering. From the design's letter, and the output sent on the odd
  /// variables, to the edge that this takes: `kWrong` also where steering rules it out.
  std::vector<Node> narrowed;

  [[nodiscard]] StateId minimal_state(StateId state) const {
    return unsplit.empty() ? state : unsplit[state];
  }
  [[nodiscard]] bool is_narrowed() const { return !narrowed.empty(); }
  /// The outputs that the shield may choose among, with their edges.
  [[nodiscard]] Node menu(std::size_t state) const {
    return is_narrowed() ? narrowed[state] : automaton.shape(state);
  }
};

}  // namespace shieldsynth

// What the shield can choose among, once the input is known.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// A state together with the inputs that leave it one set of edges.
enum MoveId : std::uint32_t {};

inline constexpr MoveId kNoMove{UINT32_MAX};

struct Moves {
  /// By state, from input to `edge_leaf(n)` for the state's nth move, or to `kIllegal`.
  std::vector<Node> by_input;
  /// By state, and one more: its moves are those from this one to the next state's first.
  std::vector<std::uint32_t> first;
  Lists<std::uint32_t> edges;  ///< By move, in increasing order.
  Lists<StateId> successors;   ///< By move: the targets of those edges.

  [[nodiscard]] MoveId nth(std::size_t state, std::uint32_t n) const {
    return MoveId{first[state] + n};
  }
};

/// Linear in the result; the diagrams of each shape are worked on once.
Moves moves_of(const Alphabet& alphabet, const Automaton& automaton);

}  // namespace shieldsynth

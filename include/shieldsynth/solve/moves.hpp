// What the shield can choose among, once the design has made its step.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/solve/board.hpp"

namespace shieldsynth {

/// A state together with the design's letters that leave it one set of edges. Only on a narrowed
/// board does more than their input matter.
enum MoveId : std::uint32_t {};

inline constexpr MoveId kNoMove{UINT32_MAX};

struct Moves {
  /// By state, from letter to `edge_leaf(n)` for the state's nth move, or to `kIllegal`.
  std::vector<Node> by_letter;
  /// By state, and one more: its moves are those from this one to the next state's first.
  std::vector<std::uint32_t> first;
  Lists<std::uint32_t> edges;  ///< By move, in increasing order.
  Lists<StateId> successors;   ///< By move: the targets of those edges.

  [[nodiscard]] MoveId nth(std::size_t state, std::uint32_t n) const {
    return MoveId{first[state] + n};
  }
};

/// Linear in the result; the diagrams of each menu are worked on once.
Moves moves_of(const Alphabet& alphabet, const Board& board);

}  // namespace shieldsynth

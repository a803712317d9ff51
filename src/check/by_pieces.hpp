// The proof of a circuit that falls into pieces (pieces.hpp), with alike ones proved once.
#pragma once

#include <optional>

#include "methods.hpp"

namespace shieldsynth::check {

struct VerdictByPieces {
  std::optional<Verdict> verdict;  ///< None if only the whole can tell.
  bool misses_bound = false;  ///< The shortest refutation of a piece is of its bound on recovery.
};

using PieceMethod = Verdict (*)(const Trial&, const Context&);

/// Has `method` give the verdict on each piece. The specification has no latches.
VerdictByPieces by_pieces(const Trial& whole, PieceMethod method, const Context& context);

}  // namespace shieldsynth::check

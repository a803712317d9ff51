// The breadth-first search of a circuit and its referees side by side.
#pragma once

#include "referee.hpp"
#include "shieldsynth/check/prove.hpp"

namespace shieldsynth::check {

struct SearchResult {
  std::optional<Refutation> refutation;  ///< It does not name the rules yet.
  std::size_t states = 0;
};

/// Neither referee may be empty.
SearchResult search(const Alphabet& alphabet, const Candidate& candidate, const Referee& referee,
                    const Referee& fallback, const ProofOptions& options);

}  // namespace shieldsynth::check

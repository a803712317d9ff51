// Plays a lost contest out.
#pragma once

#include "backward.hpp"

namespace shieldsynth::symbolic {

/// As `play_of`, from the layers of a search that has lost.
SymbolicPlay play_out(const ir::Module& module, const Contest& contest, Arena& arena,
                      const std::vector<Layer>& layers, std::size_t most_moves);

}  // namespace shieldsynth::symbolic

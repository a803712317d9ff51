// The winning states as words: the few tests that a shield needs, and the invariant.
#pragma once

#include "backward.hpp"

namespace shieldsynth::symbolic {

/// A word of one bit that computes `f`, from the registers and inputs of `layout`.
ir::Id table_of(ir::Builder& builder, const Layout& layout, const Bdd& f, const char* about);

/// The contest must be won, and `builder` be that of the arena's module.
WinningRegion words_of_region(ir::Builder& builder, Arena& arena, Backward& backward);

}  // namespace shieldsynth::symbolic

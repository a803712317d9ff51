// From what a rule demands to its automaton: each demand that can remain is a state.
#pragma once

#include <span>

#include "shieldsynth/automata/automaton.hpp"
#include "timeline.hpp"

namespace shieldsynth::language {

/// The automaton of `demand`, not yet minimal; `kFalse` is a breach. Its first `steps_back` letters
/// are those before the first step, which the signals' `from` values give: so `prev` needs no
/// memory of its own, for it is the present letter of a demand that looks that far ahead.
///
/// A leaf `edge_leaf(s)` stands for state `s` of a written automaton, and demands `edges[s]`.
Automaton unfold(Timeline& timeline, Node demand, unsigned steps_back,
                 std::span<const Node> edges = {});

}  // namespace shieldsynth::language

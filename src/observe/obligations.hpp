// The observer of a formula.
//
// A formula is taken apart from the top, with a word that says in which steps each part is *asked*
// for. `always f -> g` asks for `g` in the steps where `f` holds; `next g` asks for `g` a step
// after it is itself asked for; `throughout[n] g` asks for `g` while a counter runs. Askings that
// overlap just merge, so one register serves them all. That fails only for a choice between two
// futures, as in `within[2] a || within[5] b`, which goes through an automaton.
#pragma once

#include "step_terms.hpp"

namespace shieldsynth::observing {

/// The longest `next[n]` that is asked for more than once, as it takes a register of n bits.
inline constexpr std::uint64_t kMaxDelay = 65'536;

/// Whether this step breaks the formula. Limits are refused at `where`.
ir::Id breach_of_formula(const Term& formula, const Location& where, StepTerms& terms,
                         Memory& memory, const Context& context);

}  // namespace shieldsynth::observing

// Translates one rule, as it was written, into its automaton over an alphabet.
//
// A formula is unfolded on a `Timeline`, where what it still demands is one decision diagram, so
// that equal demands are one state. The automata of `.dfa` and HOA files are made deterministic and
// given diagrams for their edges. No game is played here, and a breach is `kWrong`, for an
// assumption too.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Of a bound, and of the steps of nested `next`s together, in a formula that is translated.
inline constexpr std::int64_t kMaxTranslatedBound = 1'000'000;
/// Of one rule's automaton before it is minimized.
inline constexpr std::size_t kMaxRuleStates = 2'000'000;

/// The signals of a specification with no latches, in a variable order that suits its rules. Throws
/// `Status::limit` if one is wider than `kMaxLetterSignalBits`, or all are than `kMaxLetterBits`.
std::shared_ptr<const Alphabet> alphabet_of(const Specification& specification,
                                            const Context& context);

/// False for a circuit, and for a rule that reads a variable or has an operator that only observers
/// know: any past `prev`, and any arithmetic past sums.
bool can_translate(const Rule& rule, const Alphabet& alphabet);

/// In a formula, a letter is wrong as soon as no trace that goes on from it keeps the formula.
/// Throws `Status::error` for edges that overlap, and `Status::limit` at the rule's place.
Automaton translate(const Rule& rule, const Alphabet& alphabet);

}  // namespace shieldsynth

// The observers of rules that are automata, or that go through one.
#pragma once

#include <optional>

#include "step_terms.hpp"

namespace shieldsynth::observing {

/// Of a formula that is asked for where `asked` is 1, or with none at the first step. Its parts
/// about one step are the automaton's letters, so they may be of any width.
ir::Id breach_by_automaton(const Term& formula, std::optional<ir::Id> asked, const Location& where,
                           StepTerms& terms, Memory& memory, const Context& context);

/// Of a `.dfa` or HOA file.
ir::Id breach_of_file(const Rule& rule, StepTerms& terms, Memory& memory, const Context& context);

/// Throws `Status::error` if edges overlap and neither may win.
ir::Id breach_of_written(const Rule& rule, const WrittenAutomaton& written, StepTerms& terms,
                         Memory& memory, const Context& context);

/// Of an output on a map.
ir::Id breach_of_flight(const Signal& signal, StepTerms& terms, Memory& memory);

}  // namespace shieldsynth::observing

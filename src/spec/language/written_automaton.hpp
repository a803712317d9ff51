// Looks up the names in an `automaton` statement.
#pragma once

#include <functional>

#include "shieldsynth/spec/rule.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

/// Reports the statement's errors and abandons it.
WrittenAutomaton resolve_automaton(const RuleSyntax& syntax, const Source& source,
                                   Reporter& reporter,
                                   const std::function<Term(const Expression&)>& resolve_guard);

}  // namespace shieldsynth::language

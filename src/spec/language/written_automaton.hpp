// Looks up the names in an `automaton` statement.
#pragma once

#include "scope.hpp"
#include "shieldsynth/spec/rule.hpp"

namespace shieldsynth::language {

/// Reports the statement's errors and abandons it.
WrittenAutomaton resolve_automaton(const RuleSyntax& syntax, const Source& source,
                                   const Scope& scope, Constants& constants, Reporter& reporter);

}  // namespace shieldsynth::language

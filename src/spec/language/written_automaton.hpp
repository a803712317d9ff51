// From an `automaton` statement to its automaton.
#pragma once

#include "scope.hpp"
#include "shieldsynth/spec/specification.hpp"
#include "term.hpp"

namespace shieldsynth::language {

/// States are numbered densely, the initial one 0. It points into `source`.
struct WrittenAutomaton {
  struct Edge {
    Span text;
    std::uint32_t to = 0;
    std::optional<Term> guard;  ///< None for `otherwise`.
  };

  const Source* source = nullptr;
  std::vector<Span> states;
  std::vector<std::vector<Edge>> edges;  ///< Of each state, in the order written.
};

/// Reports the statement's errors and abandons it.
WrittenAutomaton resolve_automaton(const RuleSyntax& syntax, const Source& source,
                                   const Scope& scope, Constants& constants, Reporter& reporter);

/// Throws if edges overlap and `overlap` lets neither win. Limits are refused at `rule`.
Automaton compile_automaton(const WrittenAutomaton& written, Overlap overlap,
                            const Alphabet& alphabet, const Location& rule);

}  // namespace shieldsynth::language

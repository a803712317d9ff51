// A specification with an automaton for each rule, as the explicit engine and the explicit search
// of the checker take it.
#pragma once

#include <memory>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

struct CompiledRule : Rule {
  /// No game has been played on it, and a breach is `kWrong`, for an assumption too.
  Automaton automaton;
};

struct RuleAutomata {
  Specification source;  ///< With its latches as inputs.
  std::shared_ptr<const Alphabet> alphabet;
  std::vector<CompiledRule> rules;
  std::vector<CompiledRule> assumptions;
};

/// Makes a new store of diagrams. Throws one `Error` with the errors of all rules, or
/// `Status::limit`.
RuleAutomata compile_rules(const Specification& specification, const Context& context);

/// The automaton of one more rule, or formula, over the same signals and variables.
Automaton automaton_of(const Rule& rule, const RuleAutomata& rules);
Automaton automaton_of(const Term& formula, const Location& where, const RuleAutomata& rules);

}  // namespace shieldsynth

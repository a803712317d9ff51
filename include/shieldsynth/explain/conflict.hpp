// Why a specification is unrealizable: the rules that conflict, and how the environment wins.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/observe/rule_automata.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth {

/// Rules that cannot be kept together, while without any one of them the others can. All
/// assumptions are granted, and that each output names a value. The specification must be
/// unrealizable. Costs one composition for each rule in the result.
std::vector<const CompiledRule*> minimal_conflict(const RuleAutomata& specification);

/// The environment's winning strategy, against one defence that holds out for long.
struct Play {
  /// What some rules ask of one step's output.
  struct Demand {
    std::vector<const CompiledRule*> rules;
    Node outputs = kFalse;  ///< A Boolean diagram over the outputs.
  };
  /// Demands that no output meets, while without any one of them some output does.
  struct Impasse {
    std::size_t step = 0;  ///< An index into `letters`.
    std::vector<Demand> demands;
  };

  /// No letter breaks an assumption. Only the last breaks a rule, as it would with any output.
  std::vector<Letter> letters;
  /// Where every output first gives up on rules that could still be kept, had one rule of the
  /// conflict been dropped. None if that is not before the last step.
  std::optional<Impasse> dilemma;
  Impasse breach;  ///< In the last step; each demand is of one rule.
};

/// `conflict` is a result of `minimal_conflict`. The play is empty if a rule allows no trace at
/// all.
Play winning_play(const RuleAutomata& specification,
                  const std::vector<const CompiledRule*>& conflict);

/// A minimal conflict, as either engine finds it.
struct Conflict {
  RuleIndices rules;
  bool allows_nothing = false;  ///< Its one rule has no safe initial state.
};

/// An error at the last rule of the conflict, and a note at each other.
Diagnostics conflict_diagnostics(const Specification& part, const Conflict& conflict);

/// One or two sentences that name the rules.
std::string conflict_text(const Specification& part, const Conflict& conflict);

/// The play as a table, with its impasses in words and what would mend the specification.
std::string play_text(const RuleAutomata& specification,
                      const std::vector<const CompiledRule*>& conflict, const Play& play);
std::string play_text(const Specification& part, const Observers& observers,
                      const RuleIndices& conflict, const SymbolicPlay& play);

}  // namespace shieldsynth

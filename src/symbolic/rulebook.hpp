// A specification's rules and assumptions as contests.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "contest.hpp"
#include "shieldsynth/observe/assumption_flaws.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth::symbolic {

class Rulebook {
 public:
  /// Finds which inputs are illegal, and refuses flawed assumptions.
  Rulebook(const Specification& of_specification, const Observers& of_observers,
           Context of_context);

  [[nodiscard]] RuleIndices all_rules() const;
  /// Its breaches are `invalid` and then those of `rules`.
  [[nodiscard]] Contest game(const RuleIndices& rules, bool with_assumptions = true) const;
  /// That of all rules and goals.
  [[nodiscard]] Contest whole_game() const;
  /// Whether this step breaks one of `rules`, or leads to registers that fail a test of `region`.
  ir::Id gives_up(const RuleIndices& rules, const WinningRegion& region);
  /// Whether the registers fail a test after this step.
  ir::Id fails_next(const WinningRegion& region);
  /// That each register of `rules` which copies a signal or a variable is in its range.
  std::vector<ir::Id> ranges(const RuleIndices& rules);
  /// Is won if `bad` is 0 in each legal step of each run in which `wrong` stays 0.
  [[nodiscard]] Contest never(ir::Id bad, ir::Id wrong) const;

  /// Runs `work`. A limit that it meets is thrown on with the rules at fault.
  void blaming(const std::function<void()>& work);

  const Specification& specification;
  const Observers& observers;
  Context context;
  ir::Builder builder;
  Account account;
  std::vector<ir::Id> invalid;  ///< For each output with spare codes: that it has one of those.
  ir::Id illegal{};
  std::vector<ir::Id> legal_invariant;  ///< Holds while all inputs have been legal.

 private:
  void find_illegal();
  ir::Id with_fixed_outputs(ir::Id word);
  AssumptionFlaw flaw_of(ir::Id breach);
};

/// As `solve_symbolically`, but the words stay in the book.
std::optional<GameSolution> solve_book(Rulebook& book);

}  // namespace shieldsynth::symbolic

// The games of a specification's rules, or of some of them, under its assumptions.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "shieldsynth/symbolic/game.hpp"
#include "shieldsynth/symbolic/play.hpp"

namespace shieldsynth {

/// Indices into a specification's rules, in order.
using RuleIndices = std::vector<std::size_t>;

struct SymbolicVacuity {
  struct DeadTrigger {
    std::size_t rule = 0;
    std::size_t trigger = 0;
    RuleIndices cause;  ///< A few rules that, with the assumptions, rule it out.
  };
  struct IdleRule {
    std::size_t rule = 0;
    RuleIndices cause;  ///< A few rules from which, with the assumptions, it follows.
  };

  std::vector<DeadTrigger> dead_triggers;
  std::vector<IdleRule> idle_rules;  ///< Written ones, all of which can be dropped at once.
  RuleIndices unchecked;             ///< A question about each of these took more than its effort.
};

/// In each game the assumptions are granted, and that each output names a value. No lock is held
/// between calls. All members throw as `solve_symbolically` does.
class RuleGames {
 public:
  /// The first two must outlive it.
  RuleGames(const Specification& specification, const Observers& observers, const Context& context);
  RuleGames(const RuleGames&) = delete;
  RuleGames& operator=(const RuleGames&) = delete;
  ~RuleGames();

  /// That of the observers, with the same ids, and the words given out so far.
  [[nodiscard]] const ir::Module& module() const;
  /// As in `GameSolution`.
  [[nodiscard]] ir::Id illegal() const;
  [[nodiscard]] RuleIndices all_rules() const;

  /// From now on, all games together may take `effort` (see bdd.hpp); past that is a limit.
  void allow(std::uint64_t effort);

  /// The verdict alone, which is cheaper than `solve_symbolically`.
  bool can_keep(const RuleIndices& rules);
  /// The same for all rules and the goals, which nothing else here takes into account.
  bool can_meet_goals();
  /// A word that is 1 where this step breaks one of `rules` or lets the environment force that. It
  /// is right for a legal input after any steps in which it was 0, and so in each state of a shield
  /// for these rules or more. It is the constant 1 if they cannot be kept at all.
  ir::Id gives_up(const RuleIndices& rules);

  /// Rules that cannot be kept together, while without any one of them the others can. All rules
  /// together must be unrealizable.
  RuleIndices minimal_conflict();
  /// `conflict` must be unrealizable. The values are those of the signals.
  SymbolicPlay winning_play(const RuleIndices& conflict, std::size_t most_moves);

  /// All rules together must be realizable. `effort` is as for `allow`.
  SymbolicVacuity vacuity(std::uint64_t effort);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace shieldsynth

// The search backward for the states from which the shield can avoid a breach for ever.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "arena.hpp"
#include "forward.hpp"

namespace shieldsynth::symbolic {

/// One shrinking of the winning states. In those that it took away, the environment has an input
/// for which each step has a breach or is not among `escapes`.
struct Layer {
  Bdd winning;
  std::optional<Bdd> escapes;  ///< None for the steps into the layer before.
};

class Backward {
 public:
  enum class Outcome : std::uint8_t { won, lost, needs_new_groups };

  /// `groups` are those of the arena's layout; `run` may ask for others.
  Backward(Arena& arena, const Contest& contest, Groups& groups, Account& account,
           bool keeps_layers);

  Outcome run(const Context& context);
  /// Once won, takes away the states from which the goals cannot be met. False if that loses.
  bool meets_goals(const Contest& contest);
  /// After that, as `GoalRegion::serving`.
  [[nodiscard]] const std::vector<Bdd>& serving() const { return serving_; }
  /// Takes away the states that are seen to be unreachable with about this effort, once.
  bool cut_to_invariant(std::uint64_t steps);

  /// Once won: a step from one of these states leads to another exactly if that one wins.
  [[nodiscard]] const Bdd& winning() const { return winning_; }
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  [[nodiscard]] const Groups& groups() const { return groups_; }
  /// Null unless `cut_to_invariant` has succeeded.
  [[nodiscard]] const Forward* forward() const { return is_cut_ ? &forward_.value() : nullptr; }
  [[nodiscard]] bool is_everywhere() const { return everywhere_; }

 private:
  [[nodiscard]] bool is_lost() const;
  void shrink_to(const Bdd& winning, std::optional<Bdd> escapes = {});
  [[nodiscard]] bool has_counter_beyond(std::size_t top) const;
  bool finds_new_groups(std::size_t round);
  bool leaps();

  Arena& arena_;
  Groups& groups_;
  Account& account_;
  bool keeps_layers_;
  bool everywhere_;
  bool may_start_lost_;
  Bdd winning_{true};
  Bdd earlier_{true};  ///< What was winning a few rounds ago.
  std::vector<Layer> layers_;
  std::vector<Bdd> serving_;
  std::optional<Forward> forward_;
  bool is_cut_ = false;
};

/// Solves the contest, anew whenever the search asks for another order, and calls `finish` within
/// the last session. Both tell whether it is won.
bool settle(const ir::Module& module, const Contest& contest, Aim aim, Account& account,
            const Context& context, const std::function<void(Arena&, Backward&, bool)>& finish);

/// The least effort that a search which may fail is given.
inline constexpr std::uint64_t kSideEffort = 2'000'000;

}  // namespace shieldsynth::symbolic

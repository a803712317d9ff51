// Automata as tables with an entry for every letter: product, safety game, minimization, order.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "plain/goals.hpp"
#include "plain/steering.hpp"
#include "shieldsynth/observe/rule_automata.hpp"

namespace shieldsynth::plain {

// Entries of a table that are no state.
inline constexpr int kWrongOutput = -1;
inline constexpr int kIllegalInput = -2;

/// Thrown when a table or a game outgrows the limit that the caller set.
struct TooLarge : std::runtime_error {
  TooLarge() : std::runtime_error("too large for the plain solver") {}
};

/// State 0 is the initial one.
struct Table {
  int inputs = 0;
  int outputs = 0;
  std::vector<std::vector<int>> rows;

  [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
  [[nodiscard]] int next(int state, int input, int output) const {
    return rows[state][input * outputs + output];
  }
  [[nodiscard]] bool is_legal(int state, int input) const {
    return next(state, input, 0) != kIllegalInput;
  }
  [[nodiscard]] bool allows(int state, int input, int output) const {
    return next(state, input, output) >= 0;
  }
  [[nodiscard]] std::vector<int> correct_outputs(int state, int input) const;
};

/// A specification's games, before any shield is chosen.
struct Arena {
  /// Throws `TooLarge` if a product has more than `max_entries` entries.
  Arena(const RuleAutomata& specification, std::size_t max_entries);
  /// On a table of winning states, of which a run may start in any of the `first` ones.
  Arena(const Specification& specification, Table table, int first);

  Letters letters;
  Steering steering;
  Goals goals;
  int roots = 1;
  /// False if a breach can depend on the same step's output, or a history leaves no legal input.
  /// Nothing below is filled in then.
  bool assumptions_are_sound = true;
  Table minimal;  ///< Q and its transitions. It has no states if the rules are unrealizable.
  /// `included[p][q]`: every trace allowed from `p` is allowed from `q`.
  std::vector<std::vector<bool>> included;
  /// Only with assumptions: the fallback rules, and their winning region with no assumption.
  std::vector<std::string> fallback_names;
  Table fallback;
};

}  // namespace shieldsynth::plain

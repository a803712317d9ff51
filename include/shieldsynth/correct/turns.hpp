// Which goal a shield serves, said once for both engines.
//
// No game knows of patience, so a patience of a million costs twenty bits and no time. Each goal
// has a count of the steps that it has waited, and a bit that is set when a step finds that count
// at the patience and the goal still unmet. With `patience 2`:
//
//     met       0 0 0 0 1 0
//     waited    0 1 2 2 2 0
//     overdue   0 0 0 1 1 0
//
// The first overdue goal from `turn` on is served, and keeps the turn until it is met. The count
// acts through that bit alone, which lets the checker leave it out of its search.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "shieldsynth/circuit/shield_circuit.hpp"
#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// After a goal's name, that of its count.
inline constexpr std::string_view kCountSuffix = "_waited";

class Turns {
 public:
  /// Adds the registers. Both must outlive it.
  Turns(ir::Builder& builder, std::span<const Goal> goals);

  /// It reads registers alone, and is 1 for at most one goal.
  [[nodiscard]] ir::Id served(std::size_t goal) const { return served_[goal]; }
  /// Gives the registers their next values. No goal counts as served where `lapsed` is 1.
  std::vector<GoalWords> close(std::span<const ir::Id> met, ir::Id allowed, ir::Id lapsed);

 private:
  ir::Builder& builder_;
  std::span<const Goal> goals_;
  std::vector<std::optional<ir::Id>> waited_;
  std::vector<ir::Id> overdue_;
  std::vector<ir::Id> served_;
  std::optional<ir::Id> turn_;
};

}  // namespace shieldsynth

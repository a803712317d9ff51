// The one problem that this module solves, to which all its questions are brought.
//
// In each step the environment picks its inputs, and then the shield picks its own. The shield
// loses at a breach, unless the environment's choice was illegal. With no input of the shield's
// this asks whether a breach can be reached, and with all of them whether it can be avoided.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/symbolic/game.hpp"
#include "shieldsynth/symbolic/play.hpp"

namespace shieldsynth::symbolic {

struct Contest {
  std::vector<ir::Id> breaches;
  std::vector<ir::Id> illegal;  ///< None of them reads an input of the shield's.
  std::vector<ir::Id> shields;  ///< The inputs that the shield picks.
  std::vector<Counter> counters;
  bool needs_legal_input = false;  ///< Whether a state with none is lost, and not won.
  /// Whether the region must be right for all states, and not just for those that can be reached.
  bool everywhere = false;
  bool may_start_lost = false;  ///< With `everywhere`: it is won if any state is.
  /// The shield must also meet each goal again and again, if the environment so meets each promise.
  std::vector<ir::Id> goals;
  std::vector<ir::Id> promises;
};

/// What contests may still spend, and what the last was at, for the message of a limit.
struct Account {
  std::uint64_t steps = std::numeric_limits<std::uint64_t>::max();
  std::vector<ir::Id> suspects;  ///< Breaches or registers.
  std::size_t rounds = 0;
};

// Each throws `bdd::TooLarge` when the account runs out.

bool is_won(const ir::Module& module, const Contest& contest, Account& account,
            const Context& context);

/// None if the contest is lost. Adds the words of the region to `builder`.
std::optional<WinningRegion> region_of(ir::Builder& builder, const Contest& contest,
                                       Account& account, const Context& context);

/// None if the contest is won. Its values are those of the module's inputs, and its `impasse` has
/// indices of breaches. With no counters, the environment wins as soon as it can.
std::optional<SymbolicPlay> play_of(const ir::Module& module, const Contest& contest,
                                    std::size_t most_moves, Account& account,
                                    const Context& context);

}  // namespace shieldsynth::symbolic

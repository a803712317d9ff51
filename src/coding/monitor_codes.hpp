// Binary codes for the monitor's states, chosen to keep its logic small.
#pragma once

#include "shieldsynth/solve/footprint.hpp"
#include "true_state.hpp"

namespace shieldsynth {

enum class MonitorCoding : std::uint8_t {
  /// A set of one state has that state's code, and larger sets follow, each next to its like.
  whole,
  /// A field for each rule's register, which codes that rule's share of the set in the same way.
  by_rule,
};

/// For the monitor states in the footprint alone.
struct MonitorCodes {
  std::vector<MonitorId> in_order;
  std::vector<std::uint32_t> of_state;  ///< That of `kDontCare` outside the footprint.
  unsigned width = 0;
  std::size_t positions = 0;  ///< Of the footprint.
};

/// `layout` is that of the minimal automaton. Falls back to `whole` where `by_rule` would not fit a
/// word.
MonitorCodes monitor_codes(const StateLayout& layout, const Game& game, const Footprint& footprint,
                           MonitorCoding coding);

}  // namespace shieldsynth

// Tells which registers count down to 0, from the words of their next values.
#pragma once

#include <map>
#include <optional>

#include "shieldsynth/ir/builder.hpp"

namespace shieldsynth {

/// A register whose next value is a constant, or one less but never below 0.
struct Countdown {
  ir::Id present;
  ir::Id running;
  ir::Id at_one;
  ir::Id counts;                 ///< That it is counted down in this step.
  std::map<Bits, ir::Id> loads;  ///< By a constant other than 0, that it gets that.
};

/// None if the register is no such counter. Adds the conditions to `builder`.
std::optional<Countdown> countdown_of(ir::Builder& builder, ir::Id present);

}  // namespace shieldsynth

// The codes of a `real` as the comparisons that they stand for, since its user never sees a code.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// A node of a decision tree. It leads to a later node, or to the code `-1 - next`.
struct RealQuestion {
  std::string text;     ///< As in `volts < 14.4`.
  std::string denial;   ///< As in `volts >= 14.4`.
  std::string subject;  ///< The one signal that it holds against a constant: `yes` is below that.
  std::int64_t yes = 0;
  std::int64_t no = 0;
};

/// The root comes first. None for a signal whose code is always 0. It must be cut into cases.
std::vector<RealQuestion> questions_of(const Signal& signal);

/// A formula, fit to stand beside `&&`, for the numbers of whose codes `holds` is true. A long one
/// ends in `...`.
std::string real_condition(const Signal& signal, const std::function<bool(std::int64_t)>& holds);

}  // namespace shieldsynth

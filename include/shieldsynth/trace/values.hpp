// How a trace spells the value of a signal.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "shieldsynth/automata/signal.hpp"

namespace shieldsynth {

/// As `SignalType::text`, but a Boolean is 0 or 1.
std::string value_text(const SignalType& type, Code code);

}  // namespace shieldsynth

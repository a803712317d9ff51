// What the page needs to go from doubles to codes and back; page_reals.js reads it.
#pragma once

#include <span>

#include <nlohmann/json_fwd.hpp>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// Of a type with a form. The inputs that its tests read are numbered as in `signals`.
nlohmann::json real_json(const SignalType& type, std::span<const Signal> signals);

}  // namespace shieldsynth

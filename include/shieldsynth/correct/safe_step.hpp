// What `is_safe_correction` of distance.hpp says of values, as a word.
#pragma once

#include "shieldsynth/ir/builder.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// That `sent` is as the design gave it or is the output's `safe` value, which it must have; for an
/// integer, anywhere between the two.
ir::Id safe_step(ir::Builder& builder, const Signal& output, ir::Id sent, ir::Id design);

}  // namespace shieldsynth

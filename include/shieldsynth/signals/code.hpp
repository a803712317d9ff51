// The value of a signal as bits.
#pragma once

#include <cstdint>

namespace shieldsynth {

/// The bits of one signal, bit 0 lowest.
using Code = std::uint32_t;

}  // namespace shieldsynth

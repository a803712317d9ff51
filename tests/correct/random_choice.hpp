// Seeded random choices of outputs, small enough to be solved by trying every output.
#pragma once

#include <cstdint>
#include <deque>

#include "shieldsynth/correct/choose.hpp"

namespace shieldsynth::test {

enum class Flavour : std::uint8_t {
  narrow,  ///< Booleans, enumerations, small maps and small integers, under any formulas.
  mixed,   ///< Also wider ones and `bits`.
  bounds,  ///< Integers, under guarded comparisons.
  pair,    ///< Two wide words, under formulas whose tests each read one.
};

/// Its module has inputs and no registers.
struct RandomChoice {
  ir::Builder builder;
  std::deque<Signal> signals;
  OutputChoice choice;
};

RandomChoice random_choice(std::uint64_t seed, Flavour flavour);

}  // namespace shieldsynth::test

// What makes registers of a module's variables: the clock, asynchronous resets and power-on values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "branches.hpp"
#include "design.hpp"

namespace shieldsynth::hdl {

struct ClockedBlock {
  Place place;
  Word edges;  ///< The block runs when one of these rises.
  Assignments updates;
};

/// Power-on values for successive nets. Each part must come to a constant.
struct Preset {
  Place place;
  Bit first = kZero;  ///< A net, or the first of a memory.
  std::size_t count = 1;
  Word values;
  Word address;  ///< For a memory: the word at which `values` start. Else empty.
  Word enable;   ///< For a memory: which bits of each word are given.
  std::uint64_t offset = 0;
};

Flaw wrong_clock(const std::string& clock, Place place);

/// Gives each net that `blocks` update a register as its source. A net with a preset and no source
/// becomes a constant. Throws `Flaw`.
void add_registers(Design& design, const std::vector<ClockedBlock>& blocks,
                   const std::vector<Preset>& presets, const std::string& clock);

}  // namespace shieldsynth::hdl

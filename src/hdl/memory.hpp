// Reading and writing an array of words at a variable address.
#pragma once

#include <cstdint>

#include "logic.hpp"

namespace shieldsynth::hdl {

struct Memory {
  std::size_t width = 1;
  std::uint64_t size = 0;
  std::uint64_t offset = 0;  ///< The lowest address.
  Word nets;                 ///< Word after word.
  Word next;                 ///< What they become at a clock edge; empty if nothing writes.
};

/// x if the address has an x or is out of range.
Word read_memory(Logic& logic, const Memory& memory, const Word& address);

/// Updates `next`. A simulator ignores a write out of range, while gates may let it hit any word,
/// so it makes them all x.
void write_memory(Logic& logic, Memory& memory, const Word& address, const Word& data,
                  const Word& enable);

}  // namespace shieldsynth::hdl

// Turns a decision diagram into a short chain of flat tables, each of which reads several bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/ir/module.hpp"

namespace shieldsynth {

/// A flat table.
struct Table {
  unsigned entry_bytes = 1;  ///< 1, 2 or 4.
  std::vector<std::uint32_t> entries;
};

/// The fewest of 1, 2, 4 and 8 bytes that hold `bits`.
constexpr unsigned bytes_for(unsigned bits) {
  return bits <= 8 ? 1 : bits <= 16 ? 2 : bits <= 32 ? 4 : 8;
}

/// Takes a number `n` and gives `n < first ? n : entries[(n - first) << reads.size() | key]`, where
/// bit `i` of the key is the look-up's read `reads[i]`. The first link of a chain takes 0, and the
/// last gives the diagram's leaf.
struct TableLink {
  std::vector<std::uint32_t> reads;
  std::uint32_t first = 0;
  std::vector<std::uint32_t> entries;
};

/// At least one link, cut where that best trades entries against links. `place` ranks the look-up's
/// reads, and each key takes its bits in that order. There must be no `kDontCare` leaf.
std::vector<TableLink> table_chain(const ir::Table& lookup, std::span<const std::uint64_t> place,
                                   const Context& context);

}  // namespace shieldsynth

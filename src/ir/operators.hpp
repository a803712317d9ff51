// What each operator computes, at any width.
#pragma once

#include <functional>

#include "shieldsynth/ir/module.hpp"

namespace shieldsynth::ir {

/// The value of a word that is no input or register, from those of its operands.
Bits compute(const Module& module, const Word& word, const std::function<Bits(Id)>& value_of);

/// See `Op::search`.
std::uint32_t fewest_legs(const Network& network, std::uint64_t from, std::uint64_t to);

/// The table's result where `is_high(read)` gives its operands; 0 where it does not care.
template <class IsHigh>
std::uint32_t look_up(const Table& table, IsHigh&& is_high) {
  Node node = table.root;
  while (!is_leaf(node)) {
    const Table::Branch& branch = table.branches[node];
    node = is_high(branch.read) ? branch.high : branch.low;
  }
  return node == kDontCare ? 0 : leaf_value(node);
}

}  // namespace shieldsynth::ir

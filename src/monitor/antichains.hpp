// Sets of states that keep their maximal members alone, interned to dense numbers.
#pragma once

#include "shieldsynth/automata/automaton.hpp"
#include "shieldsynth/base/matrix.hpp"

namespace shieldsynth {

/// The set `{q}` has the number `q`.
class Antichains {
 public:
  /// `order` must be antisymmetric, as that of a minimal automaton is.
  explicit Antichains(const BitMatrix& order);

  [[nodiscard]] std::size_t size() const { return sets_.size(); }
  /// In increasing order. Valid until the next union.
  std::span<const StateId> operator[](std::size_t set) const { return sets_[set]; }

  /// Costs the product of the two sizes.
  std::uint32_t unite(std::uint32_t a, std::uint32_t b);
  /// Costs a row of bits for each member that is below some state.
  std::uint32_t unite(std::span<const std::uint32_t> sets);

 private:
  const BitMatrix& order_;
  std::vector<bool> has_above_;
  ListInterner<StateId> sets_;
  std::vector<StateId> members_;
  std::vector<std::uint64_t> row_;
};

}  // namespace shieldsynth

// Seeded random specifications as text, for `test::parse`. A seed gives the same text everywhere.
// Some are unrealizable, and a few have assumptions that must be refused.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace shieldsynth::test {

/// Random numbers that do not depend on the standard library's distributions.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  /// From `low` to `high`, both included.
  int between(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  bool percent(int chance) { return below(100) < chance; }
  template <class Item>
  Item one_of(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937_64 engine_;
};

using SpecTexts = std::vector<std::string>;

/// One or two sparse `.dfa` files with at most 2 inputs and 3 outputs.
SpecTexts random_dfa_spec(std::uint64_t seed);
/// `.dfa` files that each read a few of 7 or 8 inputs and of 2 or 3 outputs.
SpecTexts random_wide_dfa_spec(std::uint64_t seed);
/// The language, on at most 8 bits: integers, enumerations, maps, formulas and automata. About half
/// have assumptions, which may look at earlier outputs.
SpecTexts random_language_spec(std::uint64_t seed);
/// The language, with safe values, preferences that may look back, priorities, `bits` and
/// variables. All outputs are in one part.
SpecTexts random_steered_spec(std::uint64_t seed);
/// The same, with a latch that is read.
SpecTexts random_latched_spec(std::uint64_t seed);
/// The language, with goals of little patience, and often promises, assumptions and steering.
SpecTexts random_goal_spec(std::uint64_t seed);
/// The language, with 5-bit integers that are compared with each other.
SpecTexts random_comparison_spec(std::uint64_t seed);
/// The language, with 7 input bits that are tied to outputs, and often assumptions.
SpecTexts random_wide_language_spec(std::uint64_t seed);

}  // namespace shieldsynth::test

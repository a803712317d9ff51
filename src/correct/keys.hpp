// The key by which outputs are compared, as words.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/ir/numbers.hpp"
#include "task.hpp"

namespace shieldsynth::correcting {

enum class Measure : std::uint8_t {
  distance,
  places,   ///< From an enumeration's safe value.
  leaving,  ///< 1 for a vehicle that moves although no way leads to its command.
};

/// A part of the key: one measure, summed over some outputs.
struct Level {
  Measure measure;
  Outputs outputs;
};

/// The parts that follow the wishes, the weightiest first.
std::vector<Level> levels_of(const Workshop& shop, const Outputs& outputs);

/// The greatest value that a measure can have.
Integer most(Measure measure, const SignalType& type);

/// The measure of one output, if it is sent as `value`.
ir::Number measured(Workshop& shop, Measure measure, std::size_t output, ir::Id value);

/// One word, which is less for a better answer. Its top bit says that a demand is not met.
ir::Id key_of(Workshop& shop, const Task& task, const Answer& answer);

/// The candidate with the least key, of those that meet the demands. Linear in their number.
Answer best_of(Workshop& shop, const Task& task, const std::vector<Answer>& candidates);

}  // namespace shieldsynth::correcting

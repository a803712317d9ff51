// Where a part's signals lie among those of the whole shield.
#pragma once

#include <cstddef>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct PartPlaces {
  /// By signal of the part: its index in the whole, where the latches follow the signals.
  std::vector<std::size_t> signals;
  /// By rule, assumption, goal and preference of the part: its index in the whole.
  std::vector<std::size_t> rules;
  std::vector<std::size_t> assumptions;
  std::vector<std::size_t> goals;
  std::vector<std::size_t> preferences;
  std::size_t model = 0;  ///< The first part that is alike.
};

/// By part.
std::vector<PartPlaces> places_of_parts(const Shield& shield);

}  // namespace shieldsynth

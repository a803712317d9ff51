// What every output says about its shield, in plain words.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// The guarantee, one sentence an item. Users' names in it are not escaped.
std::vector<std::string> guarantee(const Shield& shield);

/// What is promised of the goals, of which there must be some.
std::string goal_sentence(const Specification& specification);

}  // namespace shieldsynth

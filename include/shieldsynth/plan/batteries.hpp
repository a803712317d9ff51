// Vehicles that go with a number of the past, such as a battery's charge. An automaton for one has
// a state for each waypoint and value, and from each an edge for each value again.
#pragma once

#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

/// Whether that automaton takes longer than a game on the registers.
bool flies_with_numbers(const Specification& specification);

/// Whether it is not even worth a try for a report or a proof. That takes a `leg` or a `distance`,
/// whose table is worked out anew in each state.
bool weighs_many_lengths(const Specification& specification);

}  // namespace shieldsynth

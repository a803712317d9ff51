// The logic that keeps the vehicles of a fleet apart, in front of their own shields.
//
// A joint command passes if each vehicle's own shield passes its share and no two meet or swap.
// Otherwise a vehicle is left alone if its own shield passes its command, and that is no other's
// place or command. The rest are served in order. Each takes a leg that leads nearer to its
// command, if its own shield passes that and the end is *free*, and else it waits. A waypoint is
// taken by a vehicle that has been sent there, or that is there and has yet to be served.
//
//     0 -- 1 -- 2 -- 3 -- 4         a is at 0, b at 2, c at 3;  the command is 1, 1, 4
//
// leaves c alone. Then a gets 1, and b, for which 1 is now taken, waits at 2. Nobody is sent to the
// place of a vehicle that is still to be served, so each can wait, and no two can swap.
#pragma once

#include <span>

#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// `alone` is permissive, has its status flags and no others, and lets each of the vehicles wait in
/// every state. The new words grow with the pairs, times the legs that can lead nearer at once.
ShieldCircuit with_right_of_way(const Shield& alone, std::span<const Fleet> fleets,
                                const Context& context);

}  // namespace shieldsynth

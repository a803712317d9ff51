// The plain definitions of how far a correction goes, for one output at a time.
#pragma once

#include <cstdint>
#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// How far `sent`, which names a value, is from the design's code, which may name none: 0 or 1 for
/// a Boolean or an enumeration, the difference for an integer, the number of bits that differ for
/// `bits`, and for a map as in `legs_from`, at the cost of a search.
Integer distance(const SignalType& type, const Bits& sent, const Bits& design);

/// By waypoint, the fewest legs from `from` to there. Where there is no way, it is the number of
/// waypoints, which is also the distance to a code that names none.
std::vector<std::uint32_t> legs_from(const Map& map, Code from);

/// Whether `sent` is as the design gave it or is the `safe` value; for an integer, anywhere between
/// the two. True for an output with no such value.
bool is_safe_correction(const Signal& output, const Bits& sent, const Bits& design);

/// What breaks the last ties: for an enumeration with a `safe` value, how many places from that
/// one `sent` is declared. For any other output, 0.
Integer places_from_safe(const Signal& output, const Bits& sent);

}  // namespace shieldsynth

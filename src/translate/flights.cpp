#include <algorithm>

#include "compilers.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth {
namespace {

/// State 0 is the start, and state `w + 1` is at waypoint `w`.
class Flights {
 public:
  Flights(const Alphabet& alphabet, std::size_t signal)
      : alphabet_(alphabet), index_(signal), signal_(alphabet.signals()[signal]) {}

  [[nodiscard]] Automaton automaton() const {
    const Map& map = *signal_.type.map;
    AutomatonBuilder builder(alphabet_);
    builder.add(signal_.from ? from(static_cast<Code>(*signal_.from))
                             : to_any_of(first_waypoints(map), signal_.type.width()));
    for (Code waypoint = 0; waypoint < map.waypoints.size(); ++waypoint) {
      builder.add(from(waypoint));
    }
    return minimize(alphabet_, std::move(builder).finish());
  }

 private:
  [[nodiscard]] Node from(Code waypoint) const {
    return to_any_of(next_waypoints(*signal_.type.map, waypoint), signal_.type.width());
  }

  /// `ends` are sorted, and differ in their lowest `bits` only.
  [[nodiscard]] Node to_any_of(std::span<const Code> ends, unsigned bits) const {
    if (ends.empty()) return kWrong;
    if (bits == 0) return edge_leaf(ends[0] + 1);
    const auto is_low = [&](Code end) { return ((end >> (bits - 1)) & 1U) == 0; };
    const auto lows =
        static_cast<std::size_t>(std::ranges::partition_point(ends, is_low) - ends.begin());
    const Node low = to_any_of(ends.first(lows), bits - 1);
    const Node high = to_any_of(ends.subspan(lows), bits - 1);
    return alphabet_.diagrams().branch(alphabet_.variable(index_, bits - 1), low, high);
  }

  const Alphabet& alphabet_;
  std::size_t index_;
  const Signal& signal_;
};

}  // namespace

Automaton compile_flights(std::size_t signal, const Alphabet& alphabet) {
  return Flights(alphabet, signal).automaton();
}

}  // namespace shieldsynth

#include <algorithm>
#include <numeric>

#include "compilers.hpp"
#include "shieldsynth/automata/minimize.hpp"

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
    std::vector<Code> anywhere(map.waypoints.size());
    std::iota(anywhere.begin(), anywhere.end(), 0);
    builder.add(signal_.from ? from(static_cast<Code>(*signal_.from))
                             : to_any_of(anywhere, signal_.type.width()));
    for (const Code waypoint : anywhere) builder.add(from(waypoint));
    return minimize(alphabet_, std::move(builder).finish());
  }

 private:
  [[nodiscard]] Node from(Code waypoint) const {
    std::vector<Code> ends = signal_.type.map->legs[waypoint];
    ends.insert(std::ranges::lower_bound(ends, waypoint), waypoint);
    return to_any_of(ends, signal_.type.width());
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

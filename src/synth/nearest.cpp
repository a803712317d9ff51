#include "nearest.hpp"

#include <algorithm>

namespace shieldsynth {

std::vector<Variable> output_variables(const Alphabet& alphabet) {
  std::vector<Variable> variables;
  for (const auto [signal, bit] : alphabet.order()) {
    if (alphabet.signals()[signal].is_output()) variables.push_back(alphabet.variable(signal, bit));
  }
  return variables;
}

std::vector<std::uint32_t> distances_from(const SignalType& type, Code corrected) {
  const auto far = static_cast<std::uint32_t>(type.map ? type.names.size() : 1);
  std::vector<std::uint32_t> distances(std::size_t{1} << type.width(), far);
  distances[corrected] = 0;
  if (type.kind == TypeKind::integer) {
    for (Code code = 0; code < distances.size(); ++code) {
      distances[code] =
          static_cast<std::uint32_t>(std::abs(type.decode(code) - type.decode(corrected)));
    }
  } else if (type.map && type.is_valid(corrected)) {
    std::vector<Code> queue{corrected};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const Code here = queue[head];
      for (const Code next : type.map->legs[here]) {
        if (distances[next] != far) continue;
        distances[next] = distances[here] + 1;
        queue.push_back(next);
      }
    }
  }
  return distances;
}

std::unique_ptr<Nearest> make_nearest(const Alphabet& alphabet) {
  // A table doubles with each bit, but a map's distances make a large diagram too.
  constexpr std::size_t kTableBits = 8;
  constexpr std::size_t kTableBitsWithMap = 14;
  const std::vector<Variable> outputs = output_variables(alphabet);
  const bool has_map = std::ranges::any_of(alphabet.signals(), [](const Signal& signal) {
    return signal.is_output() && signal.type.map;
  });
  if (alphabet.below_inputs(outputs[0]) &&
      outputs.size() <= (has_map ? kTableBitsWithMap : kTableBits)) {
    return nearest_by_table(alphabet);
  }
  return nearest_by_diagram(alphabet);
}

}  // namespace shieldsynth

#include "nearest.hpp"

#include <algorithm>
#include <cmath>

#include "shieldsynth/correct/distance.hpp"

namespace shieldsynth {
namespace {

/// The outputs allowed for an average input, over the edges, in the first few states.
double outputs_per_edge(const Alphabet& alphabet, const Automaton& automaton) {
  const Diagrams& diagrams = alphabet.diagrams();
  HashMap<std::uint32_t, double> shares;
  const auto share_allowed = [&](const auto& self, Node node) -> double {
    if (is_leaf(node)) return is_edge(node) ? 1 : 0;
    return memoized(shares, node, [&] {
      return (self(self, diagrams.low(node)) + self(self, diagrams.high(node))) / 2;
    });
  };
  double share = 0;
  std::size_t edges = 0;
  for (std::size_t state = 0; state < std::min<std::size_t>(automaton.size(), 64); ++state) {
    share += share_allowed(share_allowed, automaton.shape(state));
    edges += automaton.targets(state).size();
  }
  return std::ldexp(share, static_cast<int>(alphabet.bit_count(Direction::output))) /
         static_cast<double>(edges);
}

}  // namespace

std::vector<Variable> output_variables(const Alphabet& alphabet) {
  std::vector<Variable> variables;
  for (const auto [signal, bit] : alphabet.order()) {
    if (alphabet.signals()[signal].is_output()) variables.push_back(alphabet.variable(signal, bit));
  }
  return variables;
}

std::vector<std::uint32_t> distances_from(const SignalType& type, Code corrected) {
  std::vector<std::uint32_t> distances(std::size_t{1} << type.width());
  if (type.map) {
    const std::size_t codes = distances.size();
    distances.clear();
    if (type.is_valid(corrected)) distances = legs_from(*type.map, corrected);
    distances.resize(codes, static_cast<std::uint32_t>(type.names.size()));
    distances[corrected] = 0;
    return distances;
  }
  const Bits sent(corrected);
  for (Code code = 0; code < distances.size(); ++code) {
    distances[code] = static_cast<std::uint32_t>(distance(type, sent, Bits(code)));
  }
  return distances;
}

std::unique_ptr<Nearest> make_nearest(const Alphabet& alphabet, const Automaton& automaton) {
  const std::vector<Variable> outputs = output_variables(alphabet);
  const bool has_map = std::ranges::any_of(alphabet.signals(), [](const Signal& signal) {
    return signal.is_output() && signal.type.map;
  });
  // A table spells out the outputs that no rule minds, but a map's distances make a large diagram.
  if (alphabet.below_inputs(outputs[0]) && outputs.size() <= kMostTableBits &&
      (has_map || outputs_per_edge(alphabet, automaton) <= 1.5)) {
    return nearest_by_table(alphabet);
  }
  return nearest_by_diagram(alphabet);
}

}  // namespace shieldsynth

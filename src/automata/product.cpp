#include "shieldsynth/automata/product.hpp"

namespace shieldsynth {

ShapeProducts::Result ShapeProducts::operator()(Node a, Node b) {
  const std::uint32_t id = pairs_.intern(a, b);
  if (id == shapes_.size()) {
    KeyInterner edges;
    shapes_.push_back(
        diagrams_.combine(diagrams_.new_operation(), a, b, [&](Node x, Node y) -> Node {
          if (x == kIllegal || y == kIllegal) return kIllegal;
          if (x == kWrong || y == kWrong) return kWrong;
          return edge_leaf(edges.intern(edge_of(x), edge_of(y)));
        }));
    for (std::size_t edge = 0; edge < edges.size(); ++edge) edges_.push(edges.pair(edge));
    edges_.close();
  }
  return {shapes_[id], edges_[id]};
}

Product product(const Alphabet& alphabet, const Automaton& a, const Automaton& b) {
  Product result;
  if (a.empty() || b.empty()) return result;
  ShapeProducts shapes(alphabet.diagrams());
  AutomatonBuilder builder(alphabet);
  KeyInterner states;
  states.intern(kInitialState, kInitialState);
  std::vector<StateId> targets;
  while (builder.size() < states.size()) {
    const auto [p, q] = states.pair(builder.size());
    const auto [shape, edges] = shapes(a.shape(p), b.shape(q));
    targets.clear();
    for (const auto& [from_p, from_q] : edges) {
      targets.push_back(StateId{states.intern(a.targets(p)[from_p], b.targets(q)[from_q])});
    }
    builder.add(shape, targets);
    result.factors.emplace_back(StateId{p}, StateId{q});
  }
  result.automaton = std::move(builder).finish();
  return result;
}

}  // namespace shieldsynth

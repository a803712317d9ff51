#include "shieldsynth/solve/moves.hpp"

#include "shieldsynth/automata/outcomes.hpp"

namespace shieldsynth {

Moves moves_of(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  Outcomes outcomes(alphabet);
  KeyInterner shapes;
  std::vector<Transitions> lists_of_shape;  // Their "targets" number lists of outcomes.
  Moves moves;
  moves.first.push_back(0);
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    if (state % 256 == 0) alphabet.context().check(state);
    const std::uint32_t shape = shapes.intern(automaton.shape(state));
    if (shape == lists_of_shape.size()) {
      const Node lists =
          diagrams.map_leaves(outcomes.by_input(automaton.shape(state)), [&](Node x) {
            return outcomes[leaf_value(x)][0] == kIllegal ? kIllegal : edge_leaf(leaf_value(x));
          });
      lists_of_shape.push_back(split_targets(diagrams, lists));
    }
    moves.by_input.push_back(lists_of_shape[shape].shape);
    for (const std::uint32_t list : lists_of_shape[shape].targets) {
      for (const Node outcome : outcomes[list]) {
        if (!is_edge(outcome)) continue;
        moves.edges.push(edge_of(outcome));
        moves.successors.push(automaton.targets(state)[edge_of(outcome)]);
      }
      moves.edges.close();
      moves.successors.close();
    }
    moves.first.push_back(static_cast<std::uint32_t>(moves.edges.size()));
  }
  return moves;
}

}  // namespace shieldsynth

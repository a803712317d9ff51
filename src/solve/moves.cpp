#include "shieldsynth/solve/moves.hpp"

#include <algorithm>
#include <iterator>

#include "shieldsynth/automata/outcomes.hpp"

namespace shieldsynth {
namespace {

/// As `Outcomes`, for a narrowed menu: it splits the design's whole letters.
class NarrowedOutcomes {
 public:
  explicit NarrowedOutcomes(Diagrams& diagrams) : diagrams_(diagrams) {}

  Node operator()(Node menu) {
    const Node alone = diagrams_.map_leaves(
        wrap_, menu, [&](Node x) { return leaf(lists_.intern(std::span<const Node>(&x, 1))); });
    return diagrams_.abstract(
        gather_, alone, [](Variable variable) { return variable % 2 == 1; },
        [&](Node a, Node b) {
          return diagrams_.combine(unite_, a, b, [&](Node x, Node y) { return united(x, y); });
        });
  }
  std::span<const Node> operator[](std::size_t list) const { return lists_[list]; }

 private:
  Node united(Node a, Node b) {
    return diagrams_.cached(unite_, a, b, [&] {
      std::vector<Node> both;
      std::ranges::set_union(lists_[leaf_value(a)], lists_[leaf_value(b)],
                             std::back_inserter(both));
      return leaf(lists_.intern(both));
    });
  }

  Diagrams& diagrams_;
  Diagrams::Operation wrap_ = diagrams_.new_operation();
  Diagrams::Operation gather_ = diagrams_.new_operation();
  Diagrams::Operation unite_ = diagrams_.new_operation();
  ListInterner<Node> lists_;
};

/// `split` takes a menu to the numbers of lists in `outcomes`.
template <class Numbered, class Split>
Moves moves_by(const Alphabet& alphabet, const Board& board, const Numbered& outcomes,
               Split&& split) {
  Diagrams& diagrams = alphabet.diagrams();
  const Automaton& automaton = board.automaton;
  KeyInterner shapes;
  std::vector<Transitions> lists_of_shape;  // Their "targets" number lists of outcomes.
  Moves moves;
  moves.first.push_back(0);
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    if (state % 256 == 0) alphabet.context().check(state);
    const std::uint32_t shape = shapes.intern(board.menu(state));
    if (shape == lists_of_shape.size()) {
      const Node lists = diagrams.map_leaves(split(board.menu(state)), [&](Node x) {
        return outcomes[leaf_value(x)][0] == kIllegal ? kIllegal : edge_leaf(leaf_value(x));
      });
      lists_of_shape.push_back(split_targets(diagrams, lists));
    }
    moves.by_letter.push_back(lists_of_shape[shape].shape);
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

}  // namespace

Moves moves_of(const Alphabet& alphabet, const Board& board) {
  if (board.is_narrowed()) {
    NarrowedOutcomes outcomes(alphabet.diagrams());
    return moves_by(alphabet, board, outcomes, [&](Node menu) { return outcomes(menu); });
  }
  Outcomes outcomes(alphabet);
  return moves_by(alphabet, board, outcomes, [&](Node menu) { return outcomes.by_input(menu); });
}

}  // namespace shieldsynth

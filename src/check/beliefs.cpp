#include "beliefs.hpp"

#include <algorithm>
#include <iterator>

namespace shieldsynth::check {

Beliefs::Beliefs(const Alphabet& alphabet, const Referee& referee)
    : alphabet_(alphabet),
      referee_(referee),
      as_sets_(alphabet.diagrams().new_operation()),
      unite_(alphabet.diagrams().new_operation()),
      any_output_(alphabet.diagrams().new_operation()) {}

Node Beliefs::united(Node a, Node b) {
  return alphabet_.diagrams().apply(unite_, a, b, [&](Node x, Node y) -> std::optional<Node> {
    if (x == kIllegal || x == y) return y;
    if (y == kIllegal) return x;
    if (!is_leaf(x) || !is_leaf(y)) return std::nullopt;
    if (x == kWrong || y == kWrong) return x == kWrong ? y : x;
    std::vector<std::uint32_t> members;
    std::ranges::set_union(sets_[edge_of(x)], sets_[edge_of(y)], std::back_inserter(members));
    return edge_leaf(sets_.intern(members));
  });
}

Node Beliefs::plausible_steps(std::uint32_t set) {
  return memoized(steps_, set, [&] {
    const auto as_set = [&](Node end) {
      return is_edge(end) ? edge_leaf(only(edge_of(end))) : end;
    };
    Node steps = kIllegal;
    for (std::size_t n = 0; n < sets_[set].size(); ++n) {
      const Node moves = referee_[sets_[set][n]];
      steps = united(steps, alphabet_.diagrams().map_leaves(as_sets_, moves, as_set));
    }
    return steps;
  });
}

Node Beliefs::after_misstep(std::uint32_t state) {
  return alphabet_.diagrams().abstract(
      any_output_, plausible_steps(only(state)),
      [&](Variable variable) { return alphabet_.is_output(variable); },
      [&](Node low, Node high) { return united(low, high); });
}

}  // namespace shieldsynth::check

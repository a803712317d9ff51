#include "shieldsynth/automata/outcomes.hpp"

#include <algorithm>
#include <iterator>

#include "shieldsynth/base/matrix.hpp"

namespace shieldsynth {

Outcomes::Outcomes(const Alphabet& alphabet)
    : alphabet_(alphabet),
      diagrams_(alphabet.diagrams()),
      by_input_(diagrams_.new_operation()),
      unite_(diagrams_.new_operation()) {}

Node Outcomes::by_input(Node diagram) {
  return diagrams_.cached(by_input_, diagram, diagram, [&] {
    const Variable top = diagrams_.variable(diagram);
    if (alphabet_.below_inputs(top)) return all_leaves(diagram);
    const Node low = by_input(diagrams_.low(diagram));
    const Node high = by_input(diagrams_.high(diagram));
    if (!alphabet_.is_output(top)) return diagrams_.branch(top, low, high);
    return diagrams_.combine(unite_, low, high, [&](Node a, Node b) { return united(a, b); });
  });
}

Node Outcomes::all_leaves(Node diagram) {
  list_.clear();
  std::uint32_t highest = 0;
  diagrams_.walk({&diagram, 1}, [&](Node node) {
    if (!is_leaf(node)) return;
    list_.push_back(node);
    highest = std::max(highest, leaf_value(node));
  });
  if (const std::size_t words = words_for(highest + 1); words < list_.size()) {
    seen_.assign(words, 0);
    for (const Node node : list_) set_bit(seen_, leaf_value(node));
    list_.clear();
    for_each_bit(seen_, [&](std::uint32_t value) { list_.push_back(leaf(value)); });
  } else {
    sort_unique(list_);
  }
  return leaf(lists_.intern(list_));
}

Node Outcomes::united(Node a, Node b) {
  if (a == b) return a;
  list_.clear();
  std::ranges::set_union(lists_[leaf_value(a)], lists_[leaf_value(b)], std::back_inserter(list_));
  return leaf(lists_.intern(list_));
}

}  // namespace shieldsynth

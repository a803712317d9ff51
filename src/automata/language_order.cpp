#include "shieldsynth/automata/language_order.hpp"

#include <algorithm>

#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/base/graph.hpp"

namespace shieldsynth {
namespace {

/// Tells whether one shape allows every letter that another does, with the same legal inputs.
class ShapeInclusion {
 public:
  explicit ShapeInclusion(Diagrams& diagrams)
      : diagrams_(diagrams), operation_(diagrams.new_operation()) {}

  bool operator()(Node smaller, Node larger) {
    if (smaller == larger) return true;
    if (is_leaf(smaller) && is_leaf(larger)) {
      return smaller != kIllegal && larger != kIllegal && larger != kWrong;
    }
    return kTrue == diagrams_.cached(operation_, smaller, larger, [&] {
      const Variable top = std::min(diagrams_.variable(smaller), diagrams_.variable(larger));
      const auto side = [&](bool value) {
        return (*this)(diagrams_.cofactor(smaller, top, value),
                       diagrams_.cofactor(larger, top, value));
      };
      return side(false) && side(true) ? kTrue : kFalse;
    });
  }

 private:
  Diagrams& diagrams_;
  Diagrams::Operation operation_;
};

/// The pairs that one step does not refute.
BitMatrix one_step_order(const Alphabet& alphabet, const Automaton& automaton) {
  const std::size_t size = automaton.size();
  KeyInterner shapes;
  const auto with_shape = Lists<StateId>::grouped(size, [&](const auto& put) {
    for (std::uint32_t q = 0; q < size; ++q) put(shapes.intern(automaton.shape(q)), StateId{q});
  });
  ShapeInclusion included(alphabet.diagrams());
  alphabet.context().reserve(size * size / 8);
  BitMatrix order(size, size);
  for (std::size_t a = 0; a < shapes.size(); ++a) {
    alphabet.context().check();
    const StateId first = with_shape[a][0];
    for (std::size_t b = 0; b < shapes.size(); ++b) {
      if (!included(automaton.shape(first), automaton.shape(with_shape[b][0]))) continue;
      for (const StateId q : with_shape[b]) set_bit(order[first], q);
    }
    for (const StateId p : with_shape[a].subspan(1)) {
      std::ranges::copy(order[first], order[p].begin());
    }
  }
  return order;
}

}  // namespace

BitMatrix language_order(const Alphabet& alphabet, const Automaton& automaton) {
  BitMatrix order = one_step_order(alphabet, automaton);
  const Lists<StateId> predecessors = automaton.predecessors();
  ShapeProducts products(alphabet.diagrams());
  std::uint64_t last_shapes = UINT64_MAX;
  std::span<const ShapeProducts::EdgePair> edges;
  std::vector<std::pair<StateId, StateId>> refuted;
  const auto test = [&](StateId p, StateId q) {
    if (p == q || !test_bit(order[p], q)) return;
    if (const auto shapes = pair_key(automaton.shape(p), automaton.shape(q));
        shapes != last_shapes) {
      last_shapes = shapes;
      edges = products(automaton.shape(p), automaton.shape(q)).edges;
    }
    const auto from_p = automaton.targets(p);
    const auto from_q = automaton.targets(q);
    for (const auto& edge : edges) {
      if (test_bit(order[from_p[edge.first]], from_q[edge.second])) continue;
      clear_bit(order[p], q);
      refuted.emplace_back(p, q);
      return;
    }
  };

  // A refutation must be passed back only to rows that were tested already. With successors first,
  // those are the sources of the few edges that close a cycle.
  const std::vector<std::uint32_t> rows = strong_components(automaton.size(), [&](std::size_t p) {
                                            return automaton.targets(p);
                                          }).post_order;
  std::vector<std::vector<StateId>> tested_sources(automaton.size());
  std::size_t work = 0;
  for (const std::uint32_t row : rows) {
    alphabet.context().check();
    for (const StateId target : automaton.targets(row))
      tested_sources[target].push_back(StateId{row});
    for_each_bit(order[row], [&](std::uint32_t q) { test(StateId{row}, StateId{q}); });
    while (!refuted.empty()) {
      if (++work % 1024 == 0) alphabet.context().check();
      const auto [next_p, next_q] = refuted.back();
      refuted.pop_back();
      for (const StateId p : tested_sources[next_p]) {
        for (const StateId q : predecessors[next_q]) test(p, q);
      }
    }
  }
  return order;
}

bool includes(const Alphabet& alphabet, const Automaton& larger, const Automaton& smaller) {
  if (smaller.empty() || larger.empty()) return smaller.empty();
  Diagrams& diagrams = alphabet.diagrams();
  const Diagrams::Operation escape = diagrams.new_operation();
  return std::ranges::all_of(product(alphabet, smaller, larger).factors, [&](const auto& pair) {
    return kFalse == diagrams.combine(
                         escape, smaller.shape(pair.first), larger.shape(pair.second),
                         [](Node x, Node y) { return is_edge(x) && !is_edge(y) ? kTrue : kFalse; });
  });
}

}  // namespace shieldsynth

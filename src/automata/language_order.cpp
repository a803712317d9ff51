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
  const auto refine_row = [&](std::uint32_t p) {
    bool changed = false;
    const auto from_p = automaton.targets(p);
    Node last_shape = kDontCare;
    std::span<const ShapeProducts::EdgePair> edges;
    for_each_bit(order[p], [&](std::uint32_t q) {
      if (q == p) return;
      if (automaton.shape(q) != last_shape) {
        last_shape = automaton.shape(q);
        edges = products(automaton.shape(p), last_shape).edges;
      }
      const auto from_q = automaton.targets(q);
      const bool holds = std::ranges::all_of(edges, [&](const auto& edge) {
        return test_bit(order[from_p[edge.first]], from_q[edge.second]);
      });
      if (holds) return;
      clear_bit(order[p], q);
      changed = true;
    });
    return changed;
  };

  // With successors first, a refutation runs down a whole chain of states in one sweep.
  const std::vector<std::uint32_t> sweep = strong_components(automaton.size(), [&](std::size_t p) {
                                             return automaton.targets(p);
                                           }).post_order;
  std::vector<bool> stale(automaton.size(), true);
  for (bool again = true; again;) {
    again = false;
    for (const std::uint32_t p : sweep) {
      if (!stale[p]) continue;
      alphabet.context().check();
      stale[p] = false;
      if (!refine_row(p)) continue;
      for (const StateId before : predecessors[p]) stale[before] = true;
      again = true;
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

// The synchronous product of automata.
#pragma once

#include <utility>
#include <vector>

#include "shieldsynth/automata/automaton.hpp"

namespace shieldsynth {

/// The shape of two shapes together, remembered for each pair. A letter is illegal if either
/// finds it so, and else wrong if either does.
class ShapeProducts {
 public:
  using EdgePair = std::pair<std::uint32_t, std::uint32_t>;
  struct Result {
    Node shape;
    std::span<const EdgePair> edges;  ///< Valid until the next call.
  };

  explicit ShapeProducts(Diagrams& diagrams) : diagrams_(diagrams) {}
  Result operator()(Node a, Node b);

 private:
  Diagrams& diagrams_;
  KeyInterner pairs_;
  std::vector<Node> shapes_;
  Lists<EdgePair> edges_;
};

struct Product {
  Automaton automaton;
  std::vector<std::pair<StateId, StateId>> factors;  ///< Of each state.
};

/// The reachable product, which allows what both allow. Linear in its edges.
Product product(const Alphabet& alphabet, const Automaton& a, const Automaton& b);

}  // namespace shieldsynth

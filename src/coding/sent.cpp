#include "sent.hpp"

namespace shieldsynth {

Node SentOutputs::moved(Node diagram) {
  if (is_leaf(diagram)) return diagram;
  return diagrams_.cached(move_, diagram, diagram, [&] {
    const Variable top = diagrams_.variable(diagram);
    const Node low = moved(diagrams_.low(diagram));
    const Node high = moved(diagrams_.high(diagram));
    return diagrams_.branch(alphabet_.is_output(top) ? top + 1 : top, low, high);
  });
}

Node SentOutputs::for_some(Node condition) {
  return diagrams_.abstract(for_some_, condition, is_sent,
                            [&](Node a, Node b) { return diagrams_.disjunction(a, b); });
}

Node SentOutputs::unchanged(std::size_t signal) {
  const Node below = beside_design(signal, false);
  return diagrams_.conjunction(below, beside_design(signal, true));
}

Node SentOutputs::beside_design(std::size_t signal, bool above) {
  const SignalType& type = alphabet_.signals()[signal].type;
  Node rest = kTrue;
  for (unsigned bit = 0; bit < type.width(); ++bit) {
    const Variable own = alphabet_.variable(signal, bit);
    const bool is_sign = type.is_signed() && bit + 1 == type.width();
    const bool set_wins = above != is_sign;
    const Node if_low = diagrams_.branch(own + 1, rest, set_wins ? kTrue : kFalse);
    rest =
        diagrams_.branch(own, if_low, diagrams_.branch(own + 1, set_wins ? kFalse : kTrue, rest));
  }
  return rest;
}

}  // namespace shieldsynth

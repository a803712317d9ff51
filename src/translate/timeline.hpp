// What a rule still demands, as a decision diagram over the letters to come and over deadlines.
//
// The variables are the bits of the present letter, then those of each later step, and last the
// *obligations*: `f until[n] g` for each `n` is one *chain* of variables, in which each implies the
// next. Diagrams are reduced with that in mind, so of overlapping deadlines only the one that
// matters is kept, and demands that are equal as Boolean functions are one node.
#pragma once

#include <optional>
#include <vector>

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::language {

class Timeline {
 public:
  /// What an obligation means: `goal`, or else `hold` and then `rest` from the next step on.
  struct Obligation {
    Node hold;
    Node goal;
    Node rest;
  };

  /// Limits are refused at `rule`.
  Timeline(const Alphabet& alphabet, Location rule);

  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] Diagrams& diagrams() { return diagrams_; }

  /// One bit of a signal, `step` steps from now.
  Node bit(std::size_t signal, unsigned bit, std::size_t step);
  /// With no bound, `goal` need never come.
  Node until(Node hold, Node goal, std::optional<std::uint32_t> bound);

  Node negation(Node f) { return difference(f, kTrue); }
  Node conjunction(Node f, Node g);
  Node disjunction(Node f, Node g);
  /// Exclusive or.
  Node difference(Node f, Node g);
  /// `then` where the Boolean `condition` holds, else `otherwise`. Those two may have any leaves.
  Node choose(Node condition, Node then, Node otherwise);

  /// The variables of one step. Variable `v` of a letter lies `v / stride()` steps on.
  [[nodiscard]] Variable stride() const { return stride_; }
  [[nodiscard]] SignalBit bit_of(Variable variable) const {
    return alphabet_.order()[variable % stride_];
  }
  static bool is_obligation(Variable variable) { return variable >= kFirstObligation; }
  Obligation obligation(Variable variable);

  [[noreturn]] void refuse(const std::string& cause) const;

  /// Runs one level of a recursion over diagrams, and refuses to overflow the stack.
  template <class Step>
  Node deeper(Step&& step) {
    if (++depth_ > kMaxDepth) refuse("the rule has too many steps and signals to keep in mind");
    if (diagrams_.size() > diagrams_.context().budget().edges) {
      refuse("the rule has too many cases for an automaton");
    }
    const Node result = step();
    --depth_;
    return result;
  }

 private:
  static constexpr Variable kFirstObligation = 1U << 31U;
  static constexpr unsigned kBoundBits = 20;
  static constexpr unsigned kMaxDepth = 6000;

  static bool in_one_chain(Variable a, Variable b) {
    return is_obligation(a) && a >> kBoundBits == b >> kBoundBits;
  }
  [[nodiscard]] Node cofactor(Node node, Variable top, bool value) const;
  template <class Step>
  Node apply(Diagrams::Operation operation, Node a, Node b, const Step& step);

  const Alphabet& alphabet_;
  Location rule_;
  Diagrams diagrams_;
  Variable stride_;
  ListInterner<std::uint32_t> chains_;  ///< Each one's hold, goal, and whether it is bounded.
  unsigned depth_ = 0;
  Diagrams::Operation conjunction_ = diagrams_.new_operation();
  Diagrams::Operation disjunction_ = diagrams_.new_operation();
  Diagrams::Operation difference_ = diagrams_.new_operation();
  Diagrams::Operation keep_ = diagrams_.new_operation();
  Diagrams::Operation fill_ = diagrams_.new_operation();
};

}  // namespace shieldsynth::language

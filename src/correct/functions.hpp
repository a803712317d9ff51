// Boolean functions as decision diagrams, under a budget that counts steps and never time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/diagrams/diagrams.hpp"

namespace shieldsynth::correcting {

/// Never leaves this module.
struct OverBudget : std::exception {};

class Functions {
 public:
  Functions(const Context& context, std::size_t budget) : store(context), budget_(budget) {}

  Diagrams store;

  Node negation(Node f) { return store.negation(f); }
  Node both(Node f, Node g) { return apply(both_, f, g, kConjunctionStep); }
  Node either(Node f, Node g) { return apply(either_, f, g, kDisjunctionStep); }
  /// `f` and not `g`.
  Node without(Node f, Node g);
  Node select(Node condition, Node then, Node otherwise) {
    const Node first = both(condition, then);
    return either(first, without(otherwise, condition));
  }
  Node exists(Node f, std::span<const Variable> variables);
  /// That the variables, of which the lowest bit comes first, spell `code`.
  Node spells(std::span<const Variable> variables, const Bits& code);

  /// `Diagrams::apply`, at one step for each pair of nodes.
  template <class Step>
  Node apply(Diagrams::Operation operation, Node a, Node b, const Step& step) {
    return store.apply(operation, a, b, [&](Node x, Node y) {
      const std::optional<Node> done = step(x, y);
      if (!done) spend(1);
      return done;
    });
  }
  /// `Diagrams::abstract` of some variables.
  template <class Join>
  Node abstract(Node f, std::span<const Variable> variables, const Join& join) {
    const HashSet<Variable> dropped(variables.begin(), variables.end());
    const auto drop = [&](Variable variable) {
      spend(1);
      return dropped.contains(variable);
    };
    return variables.empty() ? f : store.abstract(store.new_operation(), f, drop, join);
  }

  void spend(std::size_t steps) {
    if ((spent_ += steps) > budget_) throw OverBudget();
  }
  /// None if `work` takes more than `steps`, which are spent all the same.
  template <class Work>
  auto within(std::size_t steps, const Work& work) -> std::optional<decltype(work())> {
    const std::size_t whole = budget_;
    budget_ = std::min(whole, spent_ + steps);
    std::optional<decltype(work())> result;
    try {
      result = work();
    } catch (const OverBudget&) {
      result.reset();
    }
    budget_ = whole;
    spend(0);
    return result;
  }

 private:
  std::size_t budget_;
  std::size_t spent_ = 0;
  Diagrams::Operation both_ = store.new_operation();
  Diagrams::Operation either_ = store.new_operation();
  Diagrams::Operation without_ = store.new_operation();
};

/// The variables of some words, bit 0 first.
using Cut = std::map<ir::Id, std::vector<Variable>>;

/// The diagrams of words, over the variables of a cut through their cone. Each is made on demand.
class WordFunctions {
 public:
  WordFunctions(Functions& functions, const ir::Module& module, std::span<const ir::Id> roots,
                const Cut& cut);

  /// Of a bit of one of the roots.
  Node operator()(ir::Id root, unsigned bit = 0);

 private:
  Node of_literal(Literal literal);

  Functions& functions_;
  std::map<ir::Id, std::vector<Literal>> roots_;
  std::vector<Gate> gates_;
  std::size_t first_gate_ = 0;
  std::vector<Node> nets_;  ///< `kDontCare` until it is known.
};

}  // namespace shieldsynth::correcting

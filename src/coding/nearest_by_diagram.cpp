#include <algorithm>
#include <map>

#include "nearest.hpp"
#include "nearest_integer.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {
namespace {

std::vector<std::vector<Variable>> one_bit_groups(const Alphabet& alphabet) {
  std::vector<std::vector<Variable>> groups;
  for (const Variable variable : output_variables(alphabet)) groups.push_back({variable});
  return groups;
}

/// Each output bit is a group. The odd variable after a bit's own holds its corrected value.
class DiagramNearest final : public Nearest {
 public:
  explicit DiagramNearest(const Alphabet& alphabet)
      : Nearest(one_bit_groups(alphabet)), alphabet_(alphabet), diagrams_(alphabet.diagrams()) {}

  Correction correct(Node offered) override {
    Correction correction;
    for (const auto& group : groups()) correction.push_back(diagrams_.literal(group[0]));
    // Distances add up, so a signal that is offered regardless of the others is corrected alone.
    Node rest = offered;
    for (const std::uint32_t signal : outputs_in(offered)) {
      const auto own = [&](Variable v) { return alphabet_.bit_of(v).signal == signal; };
      const Node others = for_some(diagrams_.new_operation(), rest, own);
      const Node alone = for_some(diagrams_.new_operation(), rest,
                                  [&](Variable v) { return alphabet_.is_output(v) && !own(v); });
      if (diagrams_.conjunction(alone, others) != rest) continue;
      correct_together(alone, correction);
      rest = others;
    }
    correct_together(rest, correction);
    const Node cared_for = alphabet_.for_some_output(offered);
    for (Node& bit : correction) bit = diagrams_.choose(cared_for, bit, kDontCare);
    return correction;
  }

  Node follow(Node diagram, const Correction& correction) override {
    const Diagrams::Operation operation = diagrams_.new_operation();
    const auto substitute = [&](const auto& self, Node node) -> Node {
      if (is_leaf(node)) return node;
      return diagrams_.cached(operation, node, node, [&] {
        const Variable top = diagrams_.variable(node);
        const Node low = self(self, diagrams_.low(node));
        const Node high = self(self, diagrams_.high(node));
        return diagrams_.choose(
            alphabet_.is_output(top) ? correction[group_of(top)] : diagrams_.literal(top), high,
            low);
      });
    };
    return substitute(substitute, diagram);
  }

 private:
  static constexpr Node kNotOffered = kDontCare;
  static bool is_corrected(Variable variable) { return variable % 2 == 1; }

  [[nodiscard]] std::size_t group_of(Variable variable) const {
    const auto first = [](const std::vector<Variable>& group) { return group[0]; };
    return static_cast<std::size_t>(std::ranges::lower_bound(groups(), variable, {}, first) -
                                    groups().begin());
  }

  std::vector<std::uint32_t> outputs_in(Node diagram) {
    std::vector<std::uint32_t> signals;
    for (const Variable variable : diagrams_.support(diagram)) {
      if (alphabet_.is_output(variable)) signals.push_back(alphabet_.bit_of(variable).signal);
    }
    sort_unique(signals);
    return signals;
  }

  template <class Drop>
  Node for_some(Diagrams::Operation operation, Node condition, Drop&& drop) {
    return diagrams_.abstract(operation, condition, drop,
                              [&](Node a, Node b) { return diagrams_.disjunction(a, b); });
  }

  Node on_corrected(Node node) {
    if (is_leaf(node)) return node;
    return diagrams_.cached(rename_, node, node, [&] {
      const Variable top = diagrams_.variable(node);
      const Node low = on_corrected(diagrams_.low(node));
      const Node high = on_corrected(diagrams_.high(node));
      return diagrams_.branch(alphabet_.is_output(top) ? top + 1 : top, low, high);
    });
  }

  /// Sets the bits of the outputs that `offered` depends on.
  void correct_together(Node offered, Correction& correction) {
    const std::vector<std::uint32_t> signals = outputs_in(offered);
    if (signals.empty()) return;
    if (signals.size() == 1 && alphabet_.signals()[signals[0]].type.kind == TypeKind::integer) {
      const std::vector<Node> bits = nearest_integer(alphabet_, signals[0], on_corrected(offered));
      for (unsigned bit = 0; bit < bits.size(); ++bit) {
        correction[group_of(alphabet_.variable(signals[0], bit))] = bits[bit];
      }
      return;
    }
    const Node cost = diagrams_.choose(on_corrected(offered), total_distance(signals), kNotOffered);
    const Node least = diagrams_.abstract(least_over_, cost, is_corrected, [&](Node a, Node b) {
      return diagrams_.apply(lesser_, a, b, [](Node x, Node y) -> std::optional<Node> {
        if (x == y || y == kNotOffered) return x;
        if (x == kNotOffered) return y;
        return is_leaf(x) && is_leaf(y) ? std::optional(std::min(x, y)) : std::nullopt;
      });
    });
    Node nearest = diagrams_.apply(equal_, cost, least, [](Node x, Node y) -> std::optional<Node> {
      if (x == kNotOffered) return kFalse;
      if (is_leaf(x) && is_leaf(y)) return x == y ? kTrue : kFalse;
      return std::nullopt;
    });
    for (std::size_t group = 0; group < groups().size(); ++group) {
      const Variable variable = groups()[group][0];
      if (!std::ranges::binary_search(signals, alphabet_.bit_of(variable).signal)) continue;
      const Node with_low = diagrams_.conjunction(nearest, diagrams_.literal(variable + 1, false));
      correction[group] = diagrams_.negation(for_some(for_some_corrected_, with_low, is_corrected));
      nearest = diagrams_.choose(correction[group], nearest, with_low);
    }
  }

  Node total_distance(const std::vector<std::uint32_t>& signals) {
    const auto [entry, added] = distances_.try_emplace(signals, leaf(0));
    if (!added) return entry->second;
    for (const std::uint32_t signal : signals) {
      entry->second = diagrams_.combine(add_, entry->second, distance(signal), [&](Node x, Node y) {
        if (leaf_value(x) + leaf_value(y) >= kLeafBit / 2) {
          alphabet_.context().refuse("a distance between outputs passed the limit of 2^30");
        }
        return leaf(leaf_value(x) + leaf_value(y));
      });
    }
    return entry->second;
  }

  /// From both copies of one signal to the distance between them.
  Node distance(std::uint32_t signal) {
    const SignalType& type = alphabet_.signals()[signal].type;
    const auto both_copies = [&](unsigned bit, const auto& below) {
      const Variable own = alphabet_.variable(signal, bit);
      const auto with_design = [&](unsigned design) {
        const Node low = below(design, 0U);
        return diagrams_.branch(own + 1, low, below(design, 1U));
      };
      const Node low = with_design(0);
      return diagrams_.branch(own, low, with_design(1));
    };
    if (type.map) {
      alphabet_.context().reserve(std::uint64_t{24} << (2 * type.width()));
      std::vector<std::vector<std::uint32_t>> rows;
      for (Code code = 0; code >> type.width() == 0; ++code)
        rows.push_back(distances_from(type, code));
      const auto build = [&](const auto& self, unsigned bits, Code design, Code corrected) -> Node {
        if (bits == 0) return leaf(rows[corrected][design]);
        return both_copies(bits - 1, [&](unsigned a, unsigned b) {
          return self(self, bits - 1, 2 * design + a, 2 * corrected + b);
        });
      };
      return build(build, type.width(), 0, 0);
    }
    // The higher bits matter to the rest only by their difference, or by whether there is one.
    HashMap<std::uint64_t, Node> built;
    const auto build = [&](const auto& self, unsigned bits, std::int32_t difference) -> Node {
      if (difference != 0 && type.kind != TypeKind::integer) return leaf(1);
      if (bits == 0) return leaf(static_cast<std::uint32_t>(std::abs(difference)));
      return memoized(built, pair_key(bits, static_cast<std::uint32_t>(difference)), [&] {
        const int weight = type.is_signed() && bits == type.width() ? -1 : 1;
        return both_copies(bits - 1, [&](unsigned a, unsigned b) {
          return self(self, bits - 1, 2 * difference + weight * static_cast<int>(a - b));
        });
      });
    };
    return build(build, type.width(), 0);
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Diagrams::Operation rename_ = diagrams_.new_operation();
  Diagrams::Operation add_ = diagrams_.new_operation();
  Diagrams::Operation lesser_ = diagrams_.new_operation();
  Diagrams::Operation least_over_ = diagrams_.new_operation();
  Diagrams::Operation equal_ = diagrams_.new_operation();
  Diagrams::Operation for_some_corrected_ = diagrams_.new_operation();
  std::map<std::vector<std::uint32_t>, Node> distances_;
};

}  // namespace

std::unique_ptr<Nearest> nearest_by_diagram(const Alphabet& alphabet) {
  return std::make_unique<DiagramNearest>(alphabet);
}

}  // namespace shieldsynth

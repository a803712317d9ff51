#include <algorithm>
#include <map>
#include <utility>

#include "nearest.hpp"
#include "nearest_integer.hpp"
#include "sent.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/correct/distance.hpp"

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
  DiagramNearest(const Alphabet& alphabet, bool narrowed, std::vector<std::uint32_t> priority)
      : Nearest(one_bit_groups(alphabet)),
        alphabet_(alphabet),
        diagrams_(alphabet.diagrams()),
        sent_(alphabet),
        narrowed_(narrowed),
        priority_(std::move(priority)) {}

  Correction correct(Node offered) override {
    Correction correction;
    for (const auto& group : groups()) correction.push_back(diagrams_.literal(group[0]));
    // Distances add up, so a signal that is offered regardless of the others is corrected alone.
    Node rest = narrowed_ ? offered : sent_.moved(offered);
    const Node cared_for = sent_.for_some(rest);
    for (const std::uint32_t signal : outputs_in(rest)) {
      const Node others = for_some(rest, [&](std::uint32_t other) { return other == signal; });
      const Node alone = for_some(rest, [&](std::uint32_t other) { return other != signal; });
      if (diagrams_.conjunction(alone, others) != rest) continue;
      correct_together(alone, correction);
      rest = others;
    }
    correct_together(rest, correction);
    for (Node& bit : correction) bit = diagrams_.choose(cared_for, bit, kDontCare);
    return correction;
  }

  Node follow(Node diagram, const Correction& correction) override {
    return substituted(diagram, correction, false);
  }
  Node is_among(Node offered, const Correction& correction) override {
    return substituted(offered, correction, narrowed_);
  }

 private:
  static constexpr Node kNotOffered = kDontCare;

  /// With the correction for the outputs' own variables, or for those of the outputs `as_sent`.
  Node substituted(Node diagram, const Correction& correction, bool as_sent) {
    const Diagrams::Operation operation = diagrams_.new_operation();
    const auto substitute = [&](const auto& self, Node node) -> Node {
      if (is_leaf(node)) return node;
      return diagrams_.cached(operation, node, node, [&] {
        const Variable top = diagrams_.variable(node);
        const Node low = self(self, diagrams_.low(node));
        const Node high = self(self, diagrams_.high(node));
        const bool replaced = alphabet_.is_output(top) && is_sent(top) == as_sent;
        return diagrams_.choose(replaced ? correction[group_of(top & ~1U)] : diagrams_.literal(top),
                                high, low);
      });
    };
    return substitute(substitute, diagram);
  }

  [[nodiscard]] std::size_t group_of(Variable variable) const {
    const auto first = [](const std::vector<Variable>& group) { return group[0]; };
    return static_cast<std::size_t>(std::ranges::lower_bound(groups(), variable, {}, first) -
                                    groups().begin());
  }

  std::vector<std::uint32_t> outputs_in(Node diagram) {
    std::vector<std::uint32_t> signals;
    for (const Variable variable : diagrams_.support(diagram)) {
      if (is_sent(variable)) signals.push_back(alphabet_.bit_of(variable).signal);
    }
    sort_unique(signals);
    return signals;
  }

  /// Where `condition` holds for some values sent on the outputs that `drop` picks.
  template <class Drop>
  Node for_some(Node condition, Drop&& drop) {
    return diagrams_.abstract(
        diagrams_.new_operation(), condition,
        [&](Variable v) { return is_sent(v) && drop(alphabet_.bit_of(v).signal); },
        [&](Node a, Node b) { return diagrams_.disjunction(a, b); });
  }

  /// Of the outputs offered for each letter, those with the least `cost`.
  Node cheapest(Node offered, Node cost) {
    const Node costs = diagrams_.choose(offered, cost, kNotOffered);
    const Node least = diagrams_.abstract(least_over_, costs, is_sent, [&](Node a, Node b) {
      return diagrams_.apply(lesser_, a, b, [](Node x, Node y) -> std::optional<Node> {
        if (x == y || y == kNotOffered) return x;
        if (x == kNotOffered) return y;
        return is_leaf(x) && is_leaf(y) ? std::optional(std::min(x, y)) : std::nullopt;
      });
    });
    return diagrams_.apply(equal_, costs, least, [](Node x, Node y) -> std::optional<Node> {
      if (x == kNotOffered) return kFalse;
      if (is_leaf(x) && is_leaf(y)) return x == y ? kTrue : kFalse;
      return std::nullopt;
    });
  }

  /// Of the outputs offered, the nearest: by priority, by the sum, and by place from a safe value.
  Node nearest_of(Node offered, const std::vector<std::uint32_t>& signals) {
    std::vector<std::uint32_t> rest = signals;
    for (const std::uint32_t signal : priority_) {
      if (std::erase(rest, signal) > 0) offered = cheapest(offered, total_distance({signal}));
    }
    offered = cheapest(offered, total_distance(rest));
    for (const std::uint32_t signal : signals) {
      const Signal& output = alphabet_.signals()[signal];
      if (!output.safe || output.type.kind != TypeKind::enumeration) continue;
      offered = cheapest(offered, sent_.moved(alphabet_.tabulate(signal, [&](Code code) {
        return leaf(static_cast<std::uint32_t>(places_from_safe(output, Bits(code))));
      })));
    }
    return offered;
  }

  /// Sets the bits of the outputs that `offered` depends on.
  void correct_together(Node offered, Correction& correction) {
    const std::vector<std::uint32_t> signals = outputs_in(offered);
    if (signals.empty()) return;
    if (signals.size() == 1 && alphabet_.signals()[signals[0]].type.kind == TypeKind::integer) {
      const std::vector<Node> bits = nearest_integer(alphabet_, signals[0], offered);
      for (unsigned bit = 0; bit < bits.size(); ++bit) {
        correction[group_of(alphabet_.variable(signals[0], bit))] = bits[bit];
      }
      return;
    }
    Node nearest = nearest_of(offered, signals);
    for (std::size_t group = 0; group < groups().size(); ++group) {
      const Variable variable = groups()[group][0];
      if (!std::ranges::binary_search(signals, alphabet_.bit_of(variable).signal)) continue;
      const Node with_low = diagrams_.conjunction(nearest, diagrams_.literal(variable + 1, false));
      correction[group] = diagrams_.negation(sent_.for_some(with_low));
      nearest = diagrams_.choose(correction[group], nearest, with_low);
    }
  }

  Node total_distance(const std::vector<std::uint32_t>& signals) {
    const auto [entry, added] = distances_.try_emplace(signals, leaf(0));
    if (!added) return entry->second;
    for (const std::uint32_t signal : signals) {
      entry->second =
          diagrams_.combine(add_, entry->second, distance_of(signal), [&](Node x, Node y) {
            if (leaf_value(x) + leaf_value(y) >= kLeafBit / 2) {
              alphabet_.context().refuse("a distance between outputs passed the limit of 2^30");
            }
            return leaf(leaf_value(x) + leaf_value(y));
          });
    }
    return entry->second;
  }

  /// From both copies of one signal to the distance between them.
  Node distance_of(std::uint32_t signal) {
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
    // The higher bits matter to the rest only by their difference, by how many of them differ, or
    // by whether one does.
    const bool is_word = type.kind == TypeKind::bits;
    HashMap<std::uint64_t, Node> built;
    const auto build = [&](const auto& self, unsigned bits, std::int32_t difference) -> Node {
      if (difference != 0 && type.kind != TypeKind::integer && !is_word) return leaf(1);
      if (bits == 0) return leaf(static_cast<std::uint32_t>(std::abs(difference)));
      return memoized(built, pair_key(bits, static_cast<std::uint32_t>(difference)), [&] {
        const int weight = type.is_signed() && bits == type.width() ? -1 : 1;
        return both_copies(bits - 1, [&](unsigned a, unsigned b) {
          if (is_word) return self(self, bits - 1, difference + (a != b ? 1 : 0));
          return self(self, bits - 1, 2 * difference + weight * static_cast<int>(a - b));
        });
      });
    };
    return build(build, type.width(), 0);
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  SentOutputs sent_;
  bool narrowed_;
  std::vector<std::uint32_t> priority_;
  Diagrams::Operation add_ = diagrams_.new_operation();
  Diagrams::Operation lesser_ = diagrams_.new_operation();
  Diagrams::Operation least_over_ = diagrams_.new_operation();
  Diagrams::Operation equal_ = diagrams_.new_operation();
  std::map<std::vector<std::uint32_t>, Node> distances_;
};

}  // namespace

std::unique_ptr<Nearest> nearest_by_diagram(const Alphabet& alphabet) {
  return std::make_unique<DiagramNearest>(alphabet, false, std::vector<std::uint32_t>());
}

std::unique_ptr<Nearest> steered_nearest(const Alphabet& alphabet,
                                         const std::vector<std::string>& priority) {
  std::vector<std::uint32_t> signals;
  signals.reserve(priority.size());
  for (const std::string& name : priority) {
    signals.push_back(static_cast<std::uint32_t>(alphabet.find(name).value()));
  }
  return std::make_unique<DiagramNearest>(alphabet, true, std::move(signals));
}

}  // namespace shieldsynth

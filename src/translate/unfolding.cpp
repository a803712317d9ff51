#include "unfolding.hpp"

#include <fmt/format.h>

#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::size_t kMaxRuleEdges = 20'000'000;

/// Each node is worked on once, so states that differ little cost little.
class Unfolding {
 public:
  Unfolding(Timeline& timeline, std::span<const Node> edges)
      : timeline_(timeline),
        alphabet_(timeline.alphabet()),
        diagrams_(timeline.diagrams()),
        edges_(edges) {}

  Automaton run(Node demand, unsigned steps_back) {
    for (unsigned step = 0; step < steps_back; ++step) demand = after_first_values(demand);
    if (demand == kFalse) return {};
    states_.intern(demand);
    AutomatonBuilder builder(alphabet_);
    std::size_t edges = 0;
    while (builder.size() < states_.size()) {
      const Node state{static_cast<std::uint32_t>(states_[builder.size()])};
      const Transitions split = split_targets(alphabet_.diagrams(), transitions(opened(state)));
      builder.add(split.shape, split.targets);
      edges += split.targets.size();
      if (edges > kMaxRuleEdges) refuse_size("edges", kMaxRuleEdges);
    }
    return std::move(builder).finish();
  }

 private:
  template <class Compute>
  Node remembered(std::vector<Node>& results, Node node, Compute&& compute) {
    if (node >= results.size()) results.resize(diagrams_.size(), kDontCare);
    if (results[node] == kDontCare) {
      const Node result = timeline_.deeper(compute);
      results[node] = result;
    }
    return results[node];
  }

  /// The same demand, with obligations that start at the next step.
  Node opened(Node node) {
    if (is_leaf(node)) return is_edge(node) ? edges_[edge_of(node)] : node;
    return remembered(opened_, node, [&] {
      const Variable top = diagrams_.variable(node);
      const Node low = opened(diagrams_.low(node));
      const Node high = opened(diagrams_.high(node));
      if (Timeline::is_obligation(top)) {
        const Timeline::Obligation due = timeline_.obligation(top);
        const Node later = timeline_.conjunction(opened(due.hold), due.rest);
        return timeline_.choose(timeline_.disjunction(opened(due.goal), later), high, low);
      }
      if (top < diagrams_.variable(low) && top < diagrams_.variable(high)) {
        return diagrams_.branch(top, low, high);
      }
      return timeline_.choose(diagrams_.literal(top), high, low);
    });
  }

  /// An opened demand that no longer reads the present letter, as seen from the next step.
  Node advanced(Node node) {
    if (Timeline::is_obligation(diagrams_.variable(node))) return node;
    return remembered(advanced_, node, [&] {
      const Node low = advanced(diagrams_.low(node));
      const Node high = advanced(diagrams_.high(node));
      return diagrams_.branch(diagrams_.variable(node) - timeline_.stride(), low, high);
    });
  }

  Node after_first_values(Node demand) {
    Node node = opened(demand);
    while (diagrams_.variable(node) < timeline_.stride()) {
      const SignalBit bit = timeline_.bit_of(diagrams_.variable(node));
      const Signal& signal = alphabet_.signals()[bit.signal];
      const Code code = signal.type.encode(signal.from.value_or(signal.type.low));
      node = ((code >> bit.bit) & 1U) != 0 ? diagrams_.high(node) : diagrams_.low(node);
    }
    return advanced(node);
  }

  /// In the alphabet's store: from the present letter to the state of what then remains.
  Node transitions(Node node) {
    if (node == kFalse) return kWrong;
    if (diagrams_.variable(node) >= timeline_.stride()) {
      const std::uint32_t state = states_.intern(advanced(node));
      if (state >= kMaxRuleStates) refuse_size("states", kMaxRuleStates);
      return edge_leaf(state);
    }
    return remembered(transitions_, node, [&] {
      const SignalBit bit = timeline_.bit_of(diagrams_.variable(node));
      const Node low = transitions(diagrams_.low(node));
      const Node high = transitions(diagrams_.high(node));
      return alphabet_.diagrams().branch(alphabet_.variable(bit.signal, bit.bit), low, high);
    });
  }

  [[noreturn]] void refuse_size(std::string_view what, std::size_t limit) const {
    timeline_.refuse(
        fmt::format("the rule's automaton has more {} than the limit of {}", what, limit));
  }

  Timeline& timeline_;
  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  std::span<const Node> edges_;
  KeyInterner states_;
  std::vector<Node> opened_;
  std::vector<Node> advanced_;
  std::vector<Node> transitions_;
};

}  // namespace

Automaton unfold(Timeline& timeline, Node demand, unsigned steps_back,
                 std::span<const Node> edges) {
  return Unfolding(timeline, edges).run(demand, steps_back);
}

}  // namespace shieldsynth::language

#include "state_codes.hpp"

#include <algorithm>
#include <optional>

#include "shieldsynth/base/matrix.hpp"

namespace shieldsynth {
namespace {

/// The variables that are low, and those that are high, in all of some letters; one bit for each.
struct Fixed {
  std::uint64_t low = UINT64_MAX;
  std::uint64_t high = UINT64_MAX;
  void admit(Fixed other) {
    low &= other.low;
    high &= other.high;
  }
};

/// By edge. `variables` gives the meaning of the bits, the last one lowest.
std::vector<Fixed> fixed_on_edges(Diagrams& diagrams, Node shape, std::size_t edges,
                                  const std::vector<Variable>& variables) {
  std::vector<Node> nodes;
  diagrams.walk({&shape, 1}, [&](Node node) {
    if (!is_leaf(node)) nodes.push_back(node);
  });
  std::vector<Fixed> on_edge(edges);
  HashMap<std::uint32_t, Fixed> on_node;
  const auto reach = [&](Node node, Fixed fixed) {
    if (!is_leaf(node)) return on_node[node].admit(fixed);
    if (is_edge(node)) on_edge[edge_of(node)].admit(fixed);
  };
  reach(shape, {0, 0});
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    const Fixed above = on_node[*node];
    const auto below =
        variables.end() - std::ranges::upper_bound(variables, diagrams.variable(*node));
    reach(diagrams.low(*node), {above.low | (1ULL << below), above.high});
    reach(diagrams.high(*node), {above.low, above.high | (1ULL << below)});
  }
  return on_edge;
}

std::optional<StateCodes> codes_from_letters(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  std::vector<Node> shapes;
  for (std::size_t state = 0; state < automaton.size(); ++state)
    shapes.push_back(automaton.shape(state));
  std::vector<Variable> variables;
  diagrams.walk(shapes, [&](Node node) {
    if (!is_leaf(node)) variables.push_back(diagrams.variable(node));
  });
  sort_unique(variables);
  if (variables.size() >= 64) return std::nullopt;

  std::vector<Fixed> entering(automaton.size());
  HashMap<std::uint32_t, std::vector<Fixed>> by_shape;
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    const auto targets = automaton.targets(state);
    std::vector<Fixed>& on_edge = by_shape[shapes[state]];
    if (on_edge.empty())
      on_edge = fixed_on_edges(diagrams, shapes[state], targets.size(), variables);
    for (std::size_t edge = 0; edge < targets.size(); ++edge)
      entering[targets[edge]].admit(on_edge[edge]);
  }
  std::uint64_t telling = (1ULL << variables.size()) - 1;
  for (const Fixed& fixed : entering) telling &= fixed.low | fixed.high;
  const auto width = static_cast<unsigned>(std::popcount(telling));
  if (width > bits_for(automaton.size()) + 1) return std::nullopt;

  StateCodes codes{{}, width};
  for (const Fixed& fixed : entering) {
    std::uint32_t code = 0;
    unsigned place = 0;
    for_each_bit({&telling, 1}, [&](auto bit) {
      code |= static_cast<std::uint32_t>((fixed.high >> bit) & 1U) << place++;
    });
    if (fixed.low == UINT64_MAX) code = 1U << codes.width++;  // The initial state, never entered.
    codes.of_state.push_back(code);
  }
  std::vector<std::uint32_t> distinct = codes.of_state;
  sort_unique(distinct);
  if (distinct.size() != automaton.size()) return std::nullopt;
  return codes;
}

/// Numbers the breadth-first tree depth first, the tallest subtree first.
StateCodes codes_along_chains(const Automaton& automaton) {
  std::vector<std::vector<StateId>> children(automaton.size());
  std::vector<StateId> queue{kInitialState};
  std::vector<bool> seen(automaton.size());
  seen[kInitialState] = true;
  for (std::size_t head = 0; head < queue.size(); ++head) {
    for (const StateId target : automaton.targets(queue[head])) {
      if (seen[target]) continue;
      seen[target] = true;
      children[queue[head]].push_back(target);
      queue.push_back(target);
    }
  }
  std::vector<std::uint32_t> height(automaton.size());
  for (auto state = queue.rbegin(); state != queue.rend(); ++state) {
    std::vector<StateId>& below = children[*state];
    std::ranges::stable_sort(below, std::greater{}, [&](StateId child) { return height[child]; });
    if (!below.empty()) height[*state] = height[below[0]] + 1;
  }
  StateCodes codes{std::vector<std::uint32_t>(automaton.size()), bits_for(automaton.size())};
  std::vector<StateId> stack{kInitialState};
  for (std::uint32_t code = 0; !stack.empty(); ++code) {
    const StateId state = stack.back();
    stack.pop_back();
    codes.of_state[state] = code;
    stack.insert(stack.end(), children[state].rbegin(), children[state].rend());
  }
  return codes;
}

}  // namespace

StateCodes choose_codes(const Alphabet& alphabet, const Automaton& automaton) {
  if (automaton.size() > 1) {
    if (auto codes = codes_from_letters(alphabet, automaton)) return std::move(*codes);
  }
  return codes_along_chains(automaton);
}

}  // namespace shieldsynth

#include "shieldsynth/automata/automaton.hpp"

#include <fmt/format.h>

namespace shieldsynth {

StateId Automaton::step(const Alphabet& alphabet, StateId state,
                        std::span<const Code> letter) const {
  const Node reached = alphabet.evaluate(shapes_[state], letter);
  return is_edge(reached) ? targets_[state][edge_of(reached)] : kNoState;
}

Lists<StateId> Automaton::predecessors() const {
  return Lists<StateId>::grouped(size(), [&](const auto& put) {
    for (std::uint32_t state = 0; state < size(); ++state) {
      for (const StateId target : targets_[state]) put(target, StateId{state});
    }
  });
}

Transitions split_targets(Diagrams& diagrams, Node diagram) {
  KeyInterner targets;
  Transitions result;
  result.shape = diagrams.map_leaves(
      diagram, [&](Node x) { return is_edge(x) ? edge_leaf(targets.intern(edge_of(x))) : x; });
  for (std::size_t edge = 0; edge < targets.size(); ++edge) {
    result.targets.push_back(StateId{static_cast<std::uint32_t>(targets[edge])});
  }
  return result;
}

Node LeafRenamer::operator()(Node shape, std::span<const Node> leaves) {
  pattern_.assign(leaves.begin(), leaves.end());
  pattern_.push_back(shape);
  const auto [id, added] = patterns_.insert(pattern_);
  if (added) {
    renamed_.push_back(diagrams_.map_leaves(shape, [&](Node x) {
      if (is_edge(x)) return leaves[edge_of(x)];
      return keep_rest_ ? x : kDontCare;
    }));
  }
  return renamed_[id];
}

const Transitions& EdgeMerger::operator()(Node shape, std::span<const StateId> targets) {
  std::vector<StateId>& distinct = result_.targets;
  distinct.clear();
  leaves_.clear();
  for (const StateId target : targets) {
    if (target == kNoState) {
      leaves_.push_back(kWrong);
      continue;
    }
    if (target >= edge_to_.size()) edge_to_.resize(2 * std::size_t{target} + 1);
    // A stale entry of `edge_to_` is known by not pointing back at its target.
    std::uint32_t& edge = edge_to_[target];
    if (edge >= distinct.size() || distinct[edge] != target) {
      edge = static_cast<std::uint32_t>(distinct.size());
      distinct.push_back(target);
    }
    leaves_.push_back(edge_leaf(edge));
  }
  result_.shape = distinct.size() == targets.size() ? shape : rename_(shape, leaves_);
  return result_;
}

void AutomatonBuilder::add(Node diagram) { append(split_targets(diagrams_, diagram)); }

void AutomatonBuilder::add(Node shape, std::span<const StateId> targets) {
  append(merger_(shape, targets));
}

void AutomatonBuilder::append(const Transitions& transitions) {
  if (size() % 64 == 63) diagrams_.context().check(size());
  const Context& context = diagrams_.context();
  if (size() == std::min(kMaxStates, context.budget().states)) {
    context.refuse(fmt::format("an automaton passed the limit of {} states", size()));
  }
  if (automaton_.targets_.total() > context.budget().edges) {
    context.refuse(
        fmt::format("an automaton passed the limit of {} edges", context.budget().edges));
  }
  automaton_.shapes_.push_back(transitions.shape);
  automaton_.targets_.add(transitions.targets);
}

Automaton invariant(const Alphabet& alphabet, Node condition) {
  AutomatonBuilder builder(alphabet);
  builder.add(alphabet.diagrams().choose(condition, edge_leaf(kInitialState), kWrong));
  return std::move(builder).finish();
}

Automaton redirect(const Alphabet& alphabet, const Automaton& automaton,
                   std::span<const StateId> image) {
  if (automaton.empty() || image[kInitialState] == kNoState) return {};
  std::vector<StateId> number(automaton.size(), kNoState);
  std::vector<StateId> queue;
  const auto reach = [&](StateId state) {
    if (state == kNoState) return kNoState;
    if (number[state] == kNoState) {
      number[state] = StateId{static_cast<std::uint32_t>(queue.size())};
      queue.push_back(state);
    }
    return number[state];
  };
  reach(image[kInitialState]);
  AutomatonBuilder builder(alphabet);
  std::vector<StateId> targets;
  while (builder.size() < queue.size()) {
    const StateId state = queue[builder.size()];
    targets.clear();
    for (const StateId target : automaton.targets(state)) targets.push_back(reach(image[target]));
    builder.add(automaton.shape(state), targets);
  }
  return std::move(builder).finish();
}

}  // namespace shieldsynth

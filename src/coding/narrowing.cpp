#include "narrowing.hpp"

#include <utility>

#include "shieldsynth/automata/guard.hpp"

namespace shieldsynth {

Narrowing::Narrowing(const RuleAutomata& specification, const Staying& staying)
    : alphabet_(*specification.alphabet),
      diagrams_(alphabet_.diagrams()),
      staying_(staying),
      sent_(alphabet_),
      rule_out_(diagrams_.new_operation()) {
  if (!is_steered(specification.source)) return;
  preferences_ = unfold_preferences(specification);
  for (std::size_t i = alphabet_.input_count(); i < alphabet_.signals().size(); ++i) {
    unchanged_ = diagrams_.conjunction(unchanged_, sent_.unchanged(i));
    if (alphabet_.signals()[i].safe) safe_.push_back(safe_corrections(i));
  }
}

Node Narrowing::safe_corrections(std::size_t signal) {
  const SignalType& type = alphabet_.signals()[signal].type;
  const Integer safe = alphabet_.signals()[signal].safe.value();
  if (type.kind != TypeKind::integer) {
    const Node is_safe = sent_.moved(alphabet_.has_code(signal, type.encode(safe)));
    return diagrams_.disjunction(is_safe, sent_.unchanged(signal));
  }
  const auto between = [&](Integer low, Integer high, bool above_design) {
    const Node within = sent_.moved(alphabet_.in_range(signal, low, high));
    return diagrams_.conjunction(within, sent_.beside_design(signal, above_design));
  };
  const Node raised = between(type.low, safe, true);
  return diagrams_.disjunction(raised, between(safe, type.high, false));
}

Node Narrowing::narrowed(Node shape, StateId memory) {
  Node left = sent_.moved(allowed_letters(diagrams_, shape));
  const auto narrow = [&](Node wish) {
    const Node kept = diagrams_.conjunction(left, wish);
    left = diagrams_.choose(sent_.for_some(kept), kept, left);
  };
  for (const Node met : preferences_.value().conditions[memory]) {
    narrow(diagrams_.disjunction(met, unchanged_));
  }
  for (const Node safe : safe_) narrow(safe);
  return diagrams_.combine(rule_out_, left, sent_.moved(shape), [](Node kept, Node x) {
    return kept == kTrue || x == kIllegal ? x : kWrong;
  });
}

Node Narrowing::menu_of(const SplitBoard& board, StateId state, Node shape) {
  if (!board.is_narrowed()) return shape;
  const StateId memory = board.memories[state];
  return memoized(menus_, pair_key(shape, memory), [&] { return narrowed(shape, memory); });
}

SplitBoard Narrowing::board_of(const Automaton& minimal) {
  SplitBoard board;
  if (!preferences_) {
    board.automaton = minimal;
    return board;
  }
  Automaton recall = preferences_->memory;
  std::vector<StateId> memory_of(recall.size());
  for (std::uint32_t state = 0; state < recall.size(); ++state) memory_of[state] = StateId{state};
  for (std::size_t vehicle = 0; vehicle < staying_.vehicles().size(); ++vehicle) {
    if (staying_.tracked(minimal, vehicle).automaton.empty()) continue;
    Product both = product(alphabet_, recall, staying_.vehicles()[vehicle].tracker);
    std::vector<StateId> memories;
    for (const auto& factor : both.factors) memories.push_back(memory_of[factor.first]);
    memory_of = std::move(memories);
    recall = std::move(both.automaton);
  }

  Product split = product(alphabet_, minimal, recall);
  const bool is_split = split.automaton.size() > minimal.size();
  board.narrowed.resize(split.automaton.size());
  board.memories.resize(split.automaton.size());
  for (std::size_t state = 0; state < split.automaton.size(); ++state) {
    alphabet_.context().check(state);
    const auto [own, recalled] = split.factors[state];
    const Node shape = is_split ? split.automaton.shape(state) : minimal.shape(own);
    const StateId place = is_split ? StateId{static_cast<std::uint32_t>(state)} : own;
    board.memories[place] = memory_of[recalled];
    board.narrowed[place] = menu_of(board, place, shape);
    if (!is_split) continue;
    board.unsplit.push_back(own);
    board.recalled.push_back(recalled);
  }
  if (is_split) {
    board.automaton = std::move(split.automaton);
    board.recall = std::move(recall);
  } else {
    board.automaton = minimal;
  }
  return board;
}

}  // namespace shieldsynth

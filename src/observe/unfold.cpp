#include "unfold.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gate_diagrams.hpp"
#include "observing.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/conditions.hpp"
#include "shieldsynth/translate/translate.hpp"

namespace shieldsynth::observing {
namespace {

/// A state is the list of its latches, each as a leaf.
class Successors {
 public:
  Successors(Diagrams& diagrams, std::size_t latches) : diagrams_(diagrams) {
    states_.intern(std::vector(latches, kFalse));
  }

  [[nodiscard]] const ListInterner<Node>& states() const { return states_; }

  /// From the letter to the next state. `bits` are the breach, and then each latch's next value.
  Node transitions(const std::vector<Node>& bits) {
    if (bits[0] == kTrue) return kWrong;
    Variable top = kLeafVariable;
    for (const Node bit : bits) top = std::min(top, diagrams_.variable(bit));
    if (top == kLeafVariable) return edge_leaf(states_.intern(std::span(bits).subspan(1)));
    const auto [index, added] = asked_.insert(bits);
    if (!added) return answers_[index];
    answers_.emplace_back();
    if (index % 1024 == 0) {
      const Context& context = diagrams_.context();
      context.check();
      // A single step can lead to 2^n states, where each of n inputs is remembered.
      const std::size_t most = std::min(2 * kMaxRuleStates, context.budget().states);
      if (states_.size() > most)
        context.refuse(fmt::format("an automaton passed the limit of {} states", most));
    }
    const auto side = [&](bool value) {
      std::vector<Node> fixed = bits;
      for (Node& bit : fixed) bit = diagrams_.cofactor(bit, top, value);
      return transitions(fixed);
    };
    const Node low = side(false);
    const Node high = side(true);
    return answers_[index] = diagrams_.branch(top, low, high);
  }
  /// States seldom share their diagrams, so what is remembered of them is not worth its memory.
  void forget() {
    asked_ = {};
    answers_.clear();
  }

 private:
  Diagrams& diagrams_;
  ListInterner<Node> states_;
  ListInterner<Node> asked_;
  std::vector<Node> answers_;
};

/// Gives the bits of the signals from `first` on their variables, or for outputs those `shift`
/// after them. Returns the net that follows theirs.
std::size_t set_signals(GateDiagrams& gates, std::size_t net, const Alphabet& alphabet,
                        std::size_t first, Variable shift) {
  for (std::size_t index = first; index < alphabet.signals().size(); ++index) {
    const Signal& signal = alphabet.signals()[index];
    for (unsigned bit = 0; bit < signal.type.width(); ++bit) {
      gates.set(net++, alphabet.diagrams().literal(alphabet.variable(index, bit) +
                                                   (signal.is_output() ? shift : 0)));
    }
  }
  return net;
}

void compute_in(GateDiagrams& gates, const Netlist& netlist, std::span<const Node> state) {
  std::size_t net = netlist.first_latch_net();
  for (const Node value : state) gates.set(net++, value);
  gates.compute();
}

/// Calls `visit` on the latches of each state in turn. A limit is blamed on `what` at `where`.
template <class Visit>
Automaton unfold_gates(const Netlist& netlist, Literal breach, const Alphabet& alphabet,
                       std::string_view what, const Location& where, Visit&& visit) {
  GateDiagrams gates(netlist, alphabet.diagrams());
  set_signals(gates, 1, alphabet, 0, 0);
  Successors successors(alphabet.diagrams(), netlist.latches.size());
  AutomatonBuilder builder(alphabet);
  while (builder.size() < successors.states().size()) {
    alphabet.context().check(builder.size());
    if (successors.states().size() > kMaxRuleStates) {
      throw Error(Status::limit,
                  fmt::format("{} has more states than the limit of {}", what, kMaxRuleStates),
                  where);
    }
    visit(successors.states()[builder.size()]);
    compute_in(gates, netlist, successors.states()[builder.size()]);
    std::vector<Node> bits{gates(breach)};
    for (const Latch& latch : netlist.latches) bits.push_back(gates(latch.next));
    builder.add(successors.transitions(bits));
    successors.forget();
  }
  return std::move(builder).finish();
}

/// Merges the states that no later condition tells apart.
UnfoldedConditions minimized(const Alphabet& alphabet, const Automaton& memory,
                             const ListInterner<Node>& lists,
                             const std::vector<std::uint32_t>& list_of) {
  UnfoldedConditions result{
      redirect(alphabet, memory, equivalent_states(alphabet, memory, list_of))};
  std::vector<StateId> example(result.memory.size());
  for (const auto& [old, kept] : product(alphabet, memory, result.memory).factors) {
    example[kept] = old;
  }
  for (const StateId state : example) result.conditions.add(lists[list_of[state]]);
  return result;
}

/// The conditions read each output as it is sent on the variables `shift` after its own.
UnfoldedConditions unfold_conditions(const ir::Module& observers, std::vector<ir::Id> words,
                                     const Alphabet& alphabet, Variable shift,
                                     std::string_view what, const Location& where) {
  std::vector<ir::Id*> results;
  results.reserve(words.size());
  for (ir::Id& met : words) results.push_back(&met);
  const ir::Module module = ir::swept(observers, results);
  const Lowered lowered = lower(module, words, alphabet.context());

  GateDiagrams gates(lowered.netlist, alphabet.diagrams());
  const std::size_t design_net = set_signals(gates, 1, alphabet, 0, shift);
  set_signals(gates, design_net, alphabet, alphabet.input_count(), 0);
  ListInterner<Node> lists;
  std::vector<std::uint32_t> list_of;
  const Automaton memory =
      unfold_gates(lowered.netlist, kLow, alphabet, what, where, [&](std::span<const Node> state) {
        compute_in(gates, lowered.netlist, state);
        std::vector<Node> conditions;
        conditions.reserve(words.size());
        for (const ir::Id met : words) conditions.push_back(gates(lowered.bits[met][0]));
        list_of.push_back(lists.intern(conditions));
      });
  return minimized(alphabet, memory, lists, list_of);
}

}  // namespace

Automaton unfold_observer(const Rule& rule, const Specification& specification,
                          const Alphabet& alphabet) {
  const Context& context = alphabet.context();
  const Observers observers = observers_of(
      {.signals = alphabet.signals(), .variables = specification.variables, .rules = {rule}},
      Strays::clamped, context);
  ir::Id breach = observers.rules[0].breach;
  const ir::Module module = ir::swept(observers.module, std::vector{&breach});
  const Lowered lowered = lower(module, {&breach, 1}, context);
  return unfold_gates(lowered.netlist, lowered.bits[breach][0], alphabet, "the rule's automaton",
                      rule.where, [](std::span<const Node> /*state*/) {});
}

}  // namespace shieldsynth::observing

namespace shieldsynth {

UnfoldedConditions unfold_preferences(const RuleAutomata& rules) {
  const Alphabet& alphabet = *rules.alphabet;
  const std::vector<Preference>& preferences = rules.source.preferences;
  const Observers observers =
      observing::observers_of({.signals = alphabet.signals(),
                               .variables = rules.source.variables,
                               .preferences = preferences},
                              observing::Strays::clamped, alphabet.context());
  return observing::unfold_conditions(observers.module, observers.preferences, alphabet, 1,
                                      "what the preferences remember",
                                      preferences.empty() ? Location() : preferences[0].where);
}

Observers observe_goals(const Specification& specification, const Context& context, bool as_run) {
  return observing::observers_of({.signals = specification.signals,
                                  .variables = specification.variables,
                                  .goals = specification.goals,
                                  .promises = specification.promises},
                                 observing::Strays::clamped, context, as_run);
}

UnfoldedConditions unfold_goals(const RuleAutomata& rules) {
  const Observers observers = observe_goals(rules.source, rules.alphabet->context());
  std::vector<ir::Id> words = observers.goals;
  words.insert(words.end(), observers.promises.begin(), observers.promises.end());
  return observing::unfold_conditions(observers.module, std::move(words), *rules.alphabet, 0,
                                      "what the goals remember", rules.source.goals.at(0).where);
}

}  // namespace shieldsynth

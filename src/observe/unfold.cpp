#include "unfold.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gate_diagrams.hpp"
#include "observing.hpp"
#include "shieldsynth/ir/copier.hpp"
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
    if (index % 1024 == 0) diagrams_.context().check();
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
  const Netlist& netlist = lowered.netlist;

  Diagrams& diagrams = alphabet.diagrams();
  GateDiagrams gates(netlist, diagrams);
  std::size_t net = 1;
  for (std::size_t signal = 0; signal < alphabet.signals().size(); ++signal) {
    for (unsigned bit = 0; bit < netlist.widths[signal]; ++bit) {
      gates.set(net++, diagrams.literal(alphabet.variable(signal, bit)));
    }
  }
  const std::size_t first_latch = netlist.first_latch_net();
  Successors successors(diagrams, netlist.latches.size());
  AutomatonBuilder builder(alphabet);
  while (builder.size() < successors.states().size()) {
    context.check(builder.size());
    if (successors.states().size() > kMaxRuleStates) {
      throw Error(
          Status::limit,
          fmt::format("the rule's automaton has more states than the limit of {}", kMaxRuleStates),
          rule.where);
    }
    net = first_latch;
    for (const Node value : successors.states()[builder.size()]) gates.set(net++, value);
    gates.compute();
    std::vector<Node> bits{gates(lowered.bits[breach][0])};
    for (const Latch& latch : netlist.latches) bits.push_back(gates(latch.next));
    builder.add(successors.transitions(bits));
    successors.forget();
  }
  return std::move(builder).finish();
}

}  // namespace shieldsynth::observing

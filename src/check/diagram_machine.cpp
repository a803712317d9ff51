#include "machine.hpp"
#include "shieldsynth/base/lists.hpp"

namespace shieldsynth::check {
namespace {

class DiagramMachine : public Machine {
 public:
  DiagramMachine(const Cone& cone, Diagrams& diagrams)
      : cone_(cone),
        diagrams_(diagrams),
        first_gate_(cone.first_gate()),
        functions_(cone.nets(), kFalse),
        made_in_(cone.nets()),
        append_word_(diagrams.new_operation()) {
    for (std::size_t n = 0; n < cone.inputs.size(); ++n) {
      functions_[1 + n] = diagrams.literal(cone.inputs[n]);
    }
    for (std::size_t n = 0; n < kLatchesPerWord; ++n) set_bit_.push_back(diagrams.new_operation());
    states_.intern(std::vector<std::uint32_t>(latch_words(cone)));
    no_words_ = leaf(states_.intern({}));
  }

  Behaviour behaviour(std::uint32_t state) override {
    ++round_;
    for (std::size_t n = 0; n < cone_.latches.size(); ++n) {
      const std::uint32_t word = states_[state][n / kLatchesPerWord];
      functions_[cone_.first_latch() + n] = leaf((word >> (n % kLatchesPerWord)) & 1U);
    }
    Behaviour behaviour{.next = no_words_};
    for (const Literal output : cone_.outputs) behaviour.outputs.push_back(function_of(output));
    for (std::size_t word = 0; word < latch_words(cone_); ++word) {
      behaviour.next =
          diagrams_.combine(append_word_, behaviour.next, next_word(word), [&](Node x, Node y) {
            const std::span<const std::uint32_t> before = states_[leaf_value(x)];
            std::vector<std::uint32_t> words(before.begin(), before.end());
            words.push_back(leaf_value(y));
            return leaf(states_.intern(words));
          });
    }
    return behaviour;
  }

 private:
  Node next_word(std::size_t word) {
    const std::span<const Literal> latches =
        std::span(cone_.latches).subspan(word * kLatchesPerWord);
    Node value = leaf(0);
    for (std::size_t n = 0; n < std::min(latches.size(), kLatchesPerWord); ++n) {
      value = diagrams_.apply(set_bit_[n], value, function_of(latches[n]),
                              [n](Node x, Node y) -> std::optional<Node> {
                                if (y == kFalse) return x;
                                if (y == kTrue && is_leaf(x)) return leaf(leaf_value(x) | 1U << n);
                                return std::nullopt;
                              });
    }
    return value;
  }

  [[nodiscard]] bool is_made(Literal literal) const {
    return net_of(literal) < first_gate_ || made_in_[net_of(literal)] == round_;
  }
  Node made(Literal literal) {
    const Node function = functions_[net_of(literal)];
    return is_inverted(literal) ? diagrams_.negation(function) : function;
  }

  /// Skips the side of a multiplexer that the state rules out, which is most of a large shield.
  /// A stack stands in for recursion, as a file may hold a chain of any length.
  Node function_of(Literal wanted) {
    const auto need = [&](Literal literal) {
      if (!is_made(literal)) pending_.push_back(net_of(literal));
      return !is_made(literal);
    };
    need(wanted);
    while (!pending_.empty()) {
      const std::uint32_t net = pending_.back();
      const Gate& gate = cone_.gates[net - first_gate_];
      if (need(gate.select)) continue;
      const Node select = made(gate.select);
      if ((select != kFalse && need(gate.high)) || (select != kTrue && need(gate.low))) continue;
      functions_[net] = is_leaf(select) ? made(select == kTrue ? gate.high : gate.low)
                                        : diagrams_.choose(select, made(gate.high), made(gate.low));
      made_in_[net] = round_;
      pending_.pop_back();
    }
    return made(wanted);
  }

  const Cone& cone_;
  Diagrams& diagrams_;
  std::size_t first_gate_;
  std::vector<Node> functions_;  ///< By net.
  std::vector<std::uint32_t> made_in_;
  std::uint32_t round_ = 0;
  std::vector<std::uint32_t> pending_;
  Diagrams::Operation append_word_;
  std::vector<Diagrams::Operation> set_bit_;
  ListInterner<std::uint32_t> states_;  ///< Also holds the first words of states, on their own.
  Node no_words_ = kFalse;
};

}  // namespace

std::unique_ptr<Machine> diagram_machine(const Cone& cone, Diagrams& diagrams) {
  return std::make_unique<DiagramMachine>(cone, diagrams);
}

}  // namespace shieldsynth::check

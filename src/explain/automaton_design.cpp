// The random design of an explicit part, which draws uniformly from the diagrams of its automaton.
#include <algorithm>
#include <limits>

#include "part_design.hpp"
#include "shieldsynth/automata/guard.hpp"

namespace shieldsynth {
namespace {

class AutomatonDesign final : public PartDesign {
 public:
  explicit AutomatonDesign(const ExplicitShield& tables)
      : alphabet_(*tables.specification.alphabet),
        automaton_(tables.minimal),
        valid_(valid_letters(alphabet_)),
        letter_(alphabet_.signals().size()) {
    for (const Signal& signal : alphabet_.signals()) outputs_.push_back(signal.is_output());
  }

  [[nodiscard]] std::unique_ptr<PartDesign> twin() const override {
    return std::make_unique<AutomatonDesign>(*this);
  }

  void draw(Values& letter, const std::vector<bool>& open, std::mt19937_64& random) override {
    take(letter);
    ensure(pick(choices_at(true_state_).legal, open, random), "some input is legal");
    if (alphabet_.evaluate(choices_at(believed_).legal, letter_) == kFalse) believed_ = true_state_;
    const Choices choices = choices_at(believed_);
    ensure(pick(choices.right, outputs_, random), "some output is right");
    believed_ = automaton_.step(alphabet_, believed_, letter_);
    wrong_ = choices.wrong;
    give(letter);
  }

  bool err(Values& letter, std::mt19937_64& random) override {
    if (!pick(wrong_, outputs_, random)) return false;
    give(letter);
    return true;
  }

  void advance(const Values& corrected) override {
    take(corrected);
    true_state_ = automaton_.step(alphabet_, true_state_, letter_);
    ensure(true_state_ != kNoState, "the shield's output is not wrong");
  }

 private:
  /// Boolean diagrams, over codes that name values.
  struct Choices {
    Node legal;
    Node right;
    Node wrong;
  };

  void take(const Values& letter) {
    for (std::size_t i = 0; i < letter.size(); ++i)
      letter_[i] = static_cast<Code>(letter[i].word());
  }
  void give(Values& letter) const {
    for (std::size_t i = 0; i < letter.size(); ++i) letter[i] = letter_[i];
  }

  Choices choices_at(StateId state) {
    const Node shape = automaton_.shape(state);
    return memoized(choices_, shape, [&] {
      Diagrams& diagrams = alphabet_.diagrams();
      const Node right = diagrams.conjunction(valid_, allowed_letters(diagrams, shape));
      return Choices{alphabet_.for_some_output(right), right,
                     diagrams.conjunction(valid_, diagrams.where(shape, kWrong))};
    });
  }

  /// The fraction of the drawn signals' codes at which `node` holds, the others being `letter_`'s.
  double share(Node node, const std::vector<bool>& drawn) {
    const Diagrams& diagrams = alphabet_.diagrams();
    while (!is_leaf(node)) {
      const auto [signal, bit] = alphabet_.bit_of(diagrams.variable(node));
      if (drawn[signal]) break;
      node = ((letter_[signal] >> bit) & 1U) != 0 ? diagrams.high(node) : diagrams.low(node);
    }
    if (is_leaf(node)) return node == kTrue ? 1 : 0;
    return memoized(shares_, node, [&] {
      const double sum = share(diagrams.low(node), drawn) + share(diagrams.high(node), drawn);
      return sum == 0 ? 0 : std::max(sum / 2, std::numeric_limits<double>::min());
    });
  }

  /// Sets the drawn signals so that `condition` holds. False if it cannot.
  bool pick(Node condition, const std::vector<bool>& drawn, std::mt19937_64& random) {
    const Diagrams& diagrams = alphabet_.diagrams();
    const std::vector<Signal>& signals = alphabet_.signals();
    shares_.clear();
    if (share(condition, drawn) == 0) return false;
    for (std::size_t signal = 0; signal < signals.size(); ++signal) {
      if (drawn[signal]) letter_[signal] = signals[signal].type.encode(random() >> 32U);
    }
    while (!is_leaf(condition)) {
      const auto [signal, bit] = alphabet_.bit_of(diagrams.variable(condition));
      const Node low = diagrams.low(condition);
      const Node high = diagrams.high(condition);
      if (drawn[signal]) {
        const double if_low = share(low, drawn);
        const double if_high = share(high, drawn);
        const bool value = random_fraction(random) < if_high / (if_low + if_high);
        letter_[signal] = (letter_[signal] & ~(1U << bit)) | (value ? 1U << bit : 0U);
      }
      condition = ((letter_[signal] >> bit) & 1U) != 0 ? high : low;
    }
    return true;
  }

  const Alphabet& alphabet_;
  const Automaton& automaton_;
  Node valid_;
  std::vector<bool> outputs_;
  HashMap<std::uint32_t, Choices> choices_;
  HashMap<std::uint32_t, double> shares_;
  StateId true_state_ = kInitialState;
  StateId believed_ = kInitialState;
  Node wrong_ = kFalse;
  Letter letter_;
};

}  // namespace

std::unique_ptr<PartDesign> design_on_automaton(const ExplicitShield& tables) {
  return std::make_unique<AutomatonDesign>(tables);
}

}  // namespace shieldsynth

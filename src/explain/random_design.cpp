#include "shieldsynth/explain/random_design.hpp"

#include <algorithm>
#include <limits>

#include "shieldsynth/automata/guard.hpp"

namespace shieldsynth {

RandomDesign::RandomDesign(const ExplicitShield& shield, double error_rate, std::uint64_t seed)
    : alphabet_(*shield.specification.alphabet),
      automaton_(shield.minimal),
      error_rate_(error_rate),
      random_(seed),
      valid_(valid_letters(alphabet_)),
      letter_(alphabet_.signals().size()) {}

RandomDesign::Choices RandomDesign::choices_at(StateId state) {
  const Node shape = automaton_.shape(state);
  return memoized(choices_, shape, [&] {
    Diagrams& diagrams = alphabet_.diagrams();
    const Node right = diagrams.conjunction(valid_, allowed_letters(diagrams, shape));
    return Choices{alphabet_.for_some_output(right), right,
                   diagrams.conjunction(valid_, diagrams.where(shape, kWrong))};
  });
}

/// The standard's distributions differ between libraries, and a seed must mean one trace.
double RandomDesign::uniform() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

/// The fraction of the drawn signals' codes at which `node` holds, the others being `letter_`'s.
double RandomDesign::share(Node node, Direction drawn) {
  const Diagrams& diagrams = alphabet_.diagrams();
  while (!is_leaf(node)) {
    const auto [signal, bit] = alphabet_.bit_of(diagrams.variable(node));
    if (alphabet_.signals()[signal].direction == drawn) break;
    node = ((letter_[signal] >> bit) & 1U) != 0 ? diagrams.high(node) : diagrams.low(node);
  }
  if (is_leaf(node)) return node == kTrue ? 1 : 0;
  return memoized(shares_, node, [&] {
    const double sum = share(diagrams.low(node), drawn) + share(diagrams.high(node), drawn);
    return sum == 0 ? 0 : std::max(sum / 2, std::numeric_limits<double>::min());
  });
}

/// Sets the signals of one direction so that `condition` holds. False if it cannot.
bool RandomDesign::draw(Node condition, Direction drawn) {
  const Diagrams& diagrams = alphabet_.diagrams();
  const std::vector<Signal>& signals = alphabet_.signals();
  shares_.clear();
  if (share(condition, drawn) == 0) return false;
  for (std::size_t signal = 0; signal < signals.size(); ++signal) {
    if (signals[signal].direction != drawn) continue;
    letter_[signal] = signals[signal].type.encode(static_cast<std::int64_t>(random_() >> 32U));
  }
  while (!is_leaf(condition)) {
    const auto [signal, bit] = alphabet_.bit_of(diagrams.variable(condition));
    const Node low = diagrams.low(condition);
    const Node high = diagrams.high(condition);
    if (signals[signal].direction == drawn) {
      const double if_low = share(low, drawn);
      const double if_high = share(high, drawn);
      const bool value = uniform() < if_high / (if_low + if_high);
      letter_[signal] = (letter_[signal] & ~(1U << bit)) | (value ? 1U << bit : 0U);
    }
    condition = ((letter_[signal] >> bit) & 1U) != 0 ? high : low;
  }
  return true;
}

const Letter& RandomDesign::next() {
  ensure(draw(choices_at(true_state_).legal, Direction::input), "some input is legal");
  if (alphabet_.evaluate(choices_at(believed_).legal, letter_) == kFalse) believed_ = true_state_;
  const Choices choices = choices_at(believed_);
  ensure(draw(choices.right, Direction::output), "some output is right");
  believed_ = automaton_.step(alphabet_, believed_, letter_);
  // After an error the design goes on as if it had sent the right output drawn above.
  if (uniform() < error_rate_) draw(choices.wrong, Direction::output);
  return letter_;
}

void RandomDesign::observe(std::span<const Code> corrected) {
  true_state_ = automaton_.step(alphabet_, true_state_, corrected);
  ensure(true_state_ != kNoState, "the shield's output is not wrong");
}

}  // namespace shieldsynth

// The random design of a symbolic part. It draws values blindly a few times, and if none will do,
// has the last draw corrected: outputs by a copy of the shield, and inputs by a like circuit that
// is made from the assumptions. So a word that must be held is held, however wide.
#include <algorithm>
#include <optional>

#include "part_design.hpp"
#include "part_tracker.hpp"
#include "shieldsynth/correct/choose.hpp"

namespace shieldsynth {
namespace {

constexpr unsigned kBlindDraws = 4;

/// The observers, with one more input for each of the part's, and the nearest legal values to
/// those.
struct InputCorrection {
  Observers observers;
  ir::Id illegal{};
  std::vector<ir::Id> nearest;
};

InputCorrection input_correction(const Specification& part, const Context& context) {
  InputCorrection made{observe(part, context)};
  const RuleGames games(part, made.observers, context);
  made.illegal = games.illegal();
  ir::Builder builder(games.module());
  OutputChoice choice{.demands = {builder.invert(made.illegal)}};
  for (std::size_t i = 0; i < part.input_count(); ++i) {
    const SignalType& type = part.signals[i].type;
    const ir::Id sent = made.observers.sent[i];
    choice.outputs.push_back({&part.signals[i], builder.input("", type.width()), sent});
    if (!type.has_spare_codes()) continue;
    ir::Numbers numbers(builder);
    choice.demands.push_back(
        numbers.is_between(numbers.spelled(sent, type.is_signed()), type.low, type.high));
  }
  made.nearest = choose_outputs(builder, choice, context);
  made.observers.module = std::move(builder).finish();
  return made;
}

class WordDesign final : public PartDesign {
 public:
  WordDesign(const ShieldPart& part, const Context& context)
      : signals_(part.specification.signals),
        circuit_(part.circuit),
        broken_(circuit_->status(kAssumptionBroken)),
        believed_(circuit_->module),
        truth_(circuit_->module) {
    if (part.specification.assumptions.empty()) return;
    inputs_ =
        std::make_shared<const InputCorrection>(input_correction(part.specification, context));
    environment_.emplace(inputs_->observers.module);
    observed_.resize(inputs_->observers.module.inputs.size());
  }

  [[nodiscard]] std::unique_ptr<PartDesign> twin() const override {
    return std::make_unique<WordDesign>(*this);
  }

  void draw(Values& letter, const std::vector<bool>& open, std::mt19937_64& random) override {
    draw_inputs(letter, open, random);
    for (unsigned tries = 0; tries < kBlindDraws; ++tries) {
      for (std::size_t i = circuit_->input_count; i < letter.size(); ++i)
        draw_value(signals_[i].type, letter[i], random);
      believed_.evaluate(letter);
      if (broken_ && believed_.holds(*broken_)) {
        believed_.set_state(truth_.state());
        believed_.evaluate(letter);
      }
      if (believed_.holds(circuit_->allowed)) return;
    }
    for (std::size_t i = circuit_->input_count; i < letter.size(); ++i)
      letter[i] = believed_.value(circuit_->corrected[i]);
  }

  bool err(Values& letter, std::mt19937_64& random) override {
    ir::Interpreter trial = believed_;
    Values wrong = letter;
    for (unsigned tries = 0; tries < 4 * kBlindDraws; ++tries) {
      for (std::size_t i = circuit_->input_count; i < letter.size(); ++i) {
        const SignalType& type = signals_[i].type;
        draw_value(type, wrong[i], random);
        // Where few values are wrong, those are mostly at the ends of a range.
        if (tries >= 2 * kBlindDraws && type.kind == TypeKind::integer)
          wrong[i] = type.bits_of(random() % 2 == 0 ? type.low : type.high);
      }
      trial.evaluate(wrong);
      if (trial.holds(circuit_->allowed)) continue;
      letter = std::move(wrong);
      return true;
    }
    return false;
  }

  void advance(const Values& corrected) override {
    believed_.advance();
    if (!environment_) return;
    truth_.evaluate(corrected);
    truth_.advance();
    set_observed(observed_, inputs_->observers, corrected, corrected);
    environment_->evaluate(observed_);
    environment_->advance();
  }

 private:
  void draw_inputs(Values& letter, const std::vector<bool>& open, std::mt19937_64& random) {
    const std::size_t count = circuit_->input_count;
    for (unsigned tries = 0; tries < kBlindDraws; ++tries) {
      for (std::size_t i = 0; i < count; ++i) {
        if (open[i]) draw_value(signals_[i].type, letter[i], random);
      }
      if (!environment_) return;
      set_observed(observed_, inputs_->observers, letter, letter);
      std::copy_n(letter.begin(), count, observed_.end() - static_cast<std::ptrdiff_t>(count));
      environment_->evaluate(observed_);
      if (!environment_->holds(inputs_->illegal)) return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (open[i]) letter[i] = environment_.value().value(inputs_->nearest[i]);
    }
  }

  const std::vector<Signal>& signals_;
  std::shared_ptr<const ShieldCircuit> circuit_;
  std::optional<ir::Id> broken_;
  ir::Interpreter believed_;
  // These serve the assumptions.
  ir::Interpreter truth_;
  std::shared_ptr<const InputCorrection> inputs_;
  std::optional<ir::Interpreter> environment_;
  Values observed_;
};

}  // namespace

void draw_value(const SignalType& type, Bits& value, std::mt19937_64& random) {
  const unsigned width = type.width();
  if (width > 64) {
    std::vector<std::uint64_t> words((width + 63) / 64);
    for (std::uint64_t& word : words) word = random();
    value = Bits(std::move(words)).slice(0, width);
    return;
  }
  const Integer count = type.high - type.low + 1;
  const Integer number = type.low + (Integer{random()} << 32U | random() >> 32U) % count;
  value = static_cast<std::uint64_t>(number) & UINT64_MAX >> (64 - width);
}

std::unique_ptr<PartDesign> design_on_words(const ShieldPart& part, const Context& context) {
  return std::make_unique<WordDesign>(part, context);
}

}  // namespace shieldsynth

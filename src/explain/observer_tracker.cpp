// The tracker of a symbolic part, on the observers of its rules.
#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "part_tracker.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {
namespace {

/// The games of a part's rules under some of its assumptions, as words that can be evaluated.
class GameWords {
 public:
  GameWords(Specification part, Observers observers, const std::vector<std::size_t>& assumed,
            const Context& context)
      : part_(std::move(part)), observers_(std::move(observers)), context_(context) {
    // About a second for all the reasons of a run.
    constexpr std::uint64_t kEffort = 20'000'000;
    const std::vector<Rule> assumptions = std::exchange(part_.assumptions, {});
    const std::vector<Observer> watchers = std::exchange(observers_.assumptions, {});
    for (const std::size_t index : assumed) {
      part_.assumptions.push_back(assumptions[index]);
      observers_.assumptions.push_back(watchers[index]);
    }
    games_ = std::make_unique<RuleGames>(part_, observers_, context_);
    games_->allow(kEffort);
  }

  [[nodiscard]] ir::Id illegal() const { return games_->illegal(); }

  /// None once the effort is spent.
  std::optional<ir::Id> gives_up(const RuleIndices& rules) {
    const auto [known, is_new] = words_.try_emplace(rules);
    if (is_new) known->second = unless_too_large(context_, [&] { return games_->gives_up(rules); });
    return known->second;
  }

  bool holds(ir::Id word, const ir::Interpreter::State& state, const Values& inputs) {
    const std::size_t size = games_->module().words.size();
    const bool has_grown = std::exchange(size_, size) != size;
    if (has_grown) run_ = std::make_unique<ir::Interpreter>(games_->module());
    if (has_grown || state != run_->state() || inputs != inputs_) {
      inputs_ = inputs;
      run_->set_state(state);
      run_->evaluate(inputs);
    }
    return run_->holds(word);
  }

 private:
  Specification part_;
  Observers observers_;
  Context context_;
  std::unique_ptr<RuleGames> games_;
  std::map<RuleIndices, std::optional<ir::Id>> words_;
  std::size_t size_ = 0;
  std::unique_ptr<ir::Interpreter> run_;
  Values inputs_;
};

class ObserverTracker final : public PartTracker {
 public:
  ObserverTracker(const ShieldPart& part, const Context& context)
      : part_(part.specification),
        context_(context),
        shared_(std::make_shared<Shared>(Shared{observe_as_run(part_, context)})),
        observers_(shared_->observers),
        run_(observers_.module),
        inputs_(observers_.module.inputs.size()) {
    shared_->lapses = lapses_of(observers_, part.fallback);
  }

  [[nodiscard]] std::unique_ptr<PartTracker> twin() const override {
    return std::make_unique<ObserverTracker>(*this);
  }

  void reset() override {
    run_.reset();
    fallen_back_ = false;
  }
  void fall_back() override { fallen_back_ = true; }
  void restart(bool fails) override {
    ir::Interpreter::State state = run_.state();
    for (const auto& [present, value] : shared_->lapses)
      state[observers_.module[present].index] = value;
    run_.set_state(state);
    seen_ = Seen::nothing;
    fallen_back_ = fails;
  }

  void show(const Values& design, const Values& corrected) override {
    design_ = &design;
    corrected_ = &corrected;
    seen_ = Seen::nothing;
  }

  bool breaks_assumption(std::size_t assumption, bool foresee) override {
    look_at(Seen::corrected);
    if (run_.holds(observers_.assumptions[assumption].breach)) return true;
    if (!foresee) return false;
    try {
      GameWords& alone = games_under({assumption});
      return alone.holds(alone.illegal(), run_.state(), inputs_);
    } catch (const Error& error) {
      // An assumption that is sound beside the others may be refused on its own.
      if (error.status() != Status::error) throw;
      return false;
    }
  }

  bool is_wrong() override { return true; }

  bool breaks(std::size_t rule) override {
    look_at(Seen::design);
    if (const auto* valid = std::get_if<ValidCodes>(part_.rules[rule].body.get())) {
      for (const std::size_t signal : spare_) {
        if (part_.signals[signal].name == valid->name) return true;
      }
    }
    return run_.holds(observers_.rules[rule].breach);
  }

  bool loses(const RuleIndices& rules) override {
    look_at(Seen::design);
    if (!spare_.empty()) return true;
    if (rules.empty()) return false;
    std::vector<std::size_t> assumed;
    while (!fallen_back_ && assumed.size() < part_.assumptions.size())
      assumed.push_back(assumed.size());
    GameWords& games = games_under(assumed);
    const std::optional<ir::Id> word = games.gives_up(rules);
    return word && games.holds(*word, run_.state(), inputs_);
  }

  void advance() override {
    if (run_.state().empty()) return;
    look_at(Seen::corrected);
    run_.advance();
  }

 private:
  enum class Seen : std::uint8_t { nothing, design, corrected };
  struct Shared {
    Observers observers;
    std::vector<Lapse> lapses;
    std::map<std::vector<std::size_t>, GameWords> games;
  };

  GameWords& games_under(const std::vector<std::size_t>& assumed) {
    return shared_->games.try_emplace(assumed, part_, observers_, assumed, context_).first->second;
  }

  /// Evaluates the observers as if that output were sent, a spare code as its nearest value.
  void look_at(Seen wanted) {
    if (std::exchange(seen_, wanted) == wanted) return;
    set_observed(inputs_, observers_, *design_, wanted == Seen::design ? *design_ : *corrected_);
    spare_.clear();
    for (std::size_t i = 0; wanted == Seen::design && i < part_.signals.size(); ++i) {
      const SignalType& type = part_.signals[i].type;
      if (!part_.signals[i].is_output() || !type.has_spare_codes()) continue;
      const Integer value = (*design_)[i].integer(type.width(), type.is_signed());
      if (value >= type.low && value <= type.high) continue;
      spare_.push_back(i);
      inputs_[observers_.module[observers_.sent[i]].index] =
          type.bits_of(std::clamp(value, type.low, type.high));
    }
    run_.evaluate(inputs_);
  }

  const Specification& part_;
  Context context_;
  std::shared_ptr<Shared> shared_;
  const Observers& observers_;
  ir::Interpreter run_;
  Values inputs_;
  const Values* design_ = nullptr;
  const Values* corrected_ = nullptr;
  Seen seen_ = Seen::nothing;
  std::vector<std::size_t> spare_;  ///< The design's outputs whose codes name no value.
  bool fallen_back_ = false;
};

}  // namespace

void set_observed(Values& inputs, const Observers& observers, const Values& design,
                  const Values& sent) {
  for (std::size_t i = 0; i < design.size(); ++i) {
    inputs[observers.module[observers.design[i]].index] = design[i];
    inputs[observers.module[observers.sent[i]].index] = sent[i];
  }
}

std::unique_ptr<PartTracker> track_observers(const ShieldPart& part, const Context& context) {
  return std::make_unique<ObserverTracker>(part, context);
}

}  // namespace shieldsynth

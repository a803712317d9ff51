// The tracker of an explicit part, on the automata of its rules.
#include <algorithm>
#include <map>
#include <optional>

#include "part_tracker.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {
namespace {

/// The winning region of some rules. A root has none; each child adds one to its parent's.
struct GameTree {
  Automaton automaton;
  /// From the parent's state and the added rule's. It spares keeping the run's history.
  HashMap<std::uint64_t, StateId> state_of;
  std::map<std::size_t, std::unique_ptr<GameTree>> children;
};

class AutomataTracker final : public PartTracker {
 public:
  explicit AutomataTracker(const ExplicitShield& tables)
      : tables_(tables),
        automata_(tables.specification),
        alphabet_(*automata_.alphabet),
        assuming_(std::make_shared<GameTree>(GameTree{environment_of(automata_)})),
        unassuming_(std::make_shared<GameTree>(GameTree{invariant(alphabet_, kTrue)})),
        design_(alphabet_.signals().size()),
        corrected_(design_) {
    reset();
  }

  [[nodiscard]] std::unique_ptr<PartTracker> twin() const override {
    return std::make_unique<AutomataTracker>(*this);
  }

  void reset() override {
    fallen_back_ = false;
    root_state_ = true_state_ = kInitialState;
    rule_states_.assign(automata_.rules.size(), kInitialState);
    assumption_states_.assign(automata_.assumptions.size(), kInitialState);
  }

  void fall_back() override {
    fallen_back_ = true;
    root_state_ = kInitialState;
  }

  void show(const Values& design, const Values& corrected) override {
    for (std::size_t i = 0; i < design_.size(); ++i) {
      design_[i] = static_cast<Code>(design[i].word());
      corrected_[i] = static_cast<Code>(corrected[i].word());
    }
  }

  bool breaks_assumption(std::size_t assumption, bool /*foresee*/) override {
    return automata_.assumptions[assumption].automaton.step(
               alphabet_, assumption_states_[assumption], corrected_) == kNoState;
  }

  bool is_wrong() override { return !has_monitor() || refuses(tables_.minimal, true_state_); }

  bool breaks(std::size_t rule) override {
    return refuses(automata_.rules[rule].automaton, rule_states_[rule]);
  }

  bool loses(const RuleIndices& rules) override {
    GameTree* game = fallen_back_ ? unassuming_.get() : assuming_.get();
    StateId state = root_state_;
    for (const std::size_t rule : rules) {
      game = &with_rule(*game, rule);
      state = game->state_of.at(pair_key(state, rule_states_[rule]));
    }
    return refuses(game->automaton, state);
  }

  void advance() override {
    const auto move = [&](const Automaton& automaton, StateId& state) {
      if (state != kNoState) state = automaton.step(alphabet_, state, corrected_);
      ensure(fallen_back_ || state != kNoState, "the shield's output keeps the rules");
    };
    for (std::size_t i = 0; i < rule_states_.size(); ++i)
      move(automata_.rules[i].automaton, rule_states_[i]);
    if (has_monitor()) move(tables_.minimal, true_state_);
    if (fallen_back_ || assumption_states_.empty()) return;
    move(assuming_->automaton, root_state_);
    for (std::size_t i = 0; i < assumption_states_.size(); ++i)
      move(automata_.assumptions[i].automaton, assumption_states_[i]);
  }

 private:
  [[nodiscard]] bool has_monitor() const {
    return tables_.kind != Kind::permissive && !fallen_back_;
  }

  [[nodiscard]] bool refuses(const Automaton& automaton, StateId state) const {
    return automaton.step(alphabet_, state, design_) == kNoState;
  }

  GameTree& with_rule(GameTree& parent, std::size_t rule) {
    std::unique_ptr<GameTree>& child = parent.children[rule];
    if (child) return *child;
    const Product both = product(alphabet_, parent.automaton, automata_.rules[rule].automaton);
    GameTree game{minimize(alphabet_, winning_region(alphabet_, both.automaton))};
    for (const auto& [pair, state] : product(alphabet_, both.automaton, game.automaton).factors) {
      game.state_of[pair_key(both.factors[pair].first, both.factors[pair].second)] = state;
    }
    child = std::make_unique<GameTree>(std::move(game));
    return *child;
  }

  const ExplicitShield& tables_;
  const RuleAutomata& automata_;
  const Alphabet& alphabet_;
  std::shared_ptr<GameTree> assuming_;
  std::shared_ptr<GameTree> unassuming_;
  Letter design_;
  Letter corrected_;
  bool fallen_back_ = false;
  StateId root_state_ = kInitialState;
  StateId true_state_ = kInitialState;
  std::vector<StateId> rule_states_;
  std::vector<StateId> assumption_states_;
};

}  // namespace

std::unique_ptr<PartTracker> track_automata(const ExplicitShield& tables) {
  return std::make_unique<AutomataTracker>(tables);
}

}  // namespace shieldsynth

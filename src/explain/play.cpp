// Plays the environment's winning strategy against a defence that a reader can believe in.
//
// A defence that merely lasts long could idle until a deadline passes, which shows nothing. So it
// first keeps every part of the conflict, all of it but one rule, winnable. The environment forces
// a step in which it cannot, the dilemma; from there it forces a breach.

#include <algorithm>

#include "rule_sets.hpp"
#include "shieldsynth/automata/guard.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/explain/conflict.hpp"

namespace shieldsynth {
namespace {

/// An automaton for some rules, and where the play has taken it.
struct Watcher {
  RuleSet rules;
  Automaton automaton;
  StateId state = kInitialState;
  std::vector<std::uint32_t> steps_to_lose;  ///< Only where its game is played.

  [[nodiscard]] bool alive() const { return state != kNoState; }
};

Watcher game_of_all(const Alphabet& alphabet, Automaton all, const std::vector<Watcher>& watchers) {
  for (const Watcher& watcher : watchers) {
    all = minimize(alphabet, product(alphabet, all, watcher.automaton).automaton);
  }
  Watcher game{{}, std::move(all)};
  game.steps_to_lose = steps_to_lose(alphabet, game.automaton);
  ensure(game.steps_to_lose[kInitialState] != kNeverLoses, "the environment wins a conflict");
  return game;
}

class Player {
 public:
  Player(const RuleAutomata& specification, const RuleSet& conflict)
      : alphabet_(*specification.alphabet),
        diagrams_(alphabet_.diagrams()),
        valid_(valid_letters(alphabet_)) {
    const Automaton background = background_of(specification);
    for (const CompiledRule* rule : conflict) rules_.push_back({{rule}, rule->automaton});
    for (std::size_t dropped = conflict.size(); conflict.size() > 1 && dropped-- > 0;) {
      RuleSet part = conflict;
      std::erase(part, conflict[dropped]);
      parts_.push_back({part, compose(alphabet_, background, part)});
    }
    to_breach_ = game_of_all(alphabet_, background, rules_);
    to_dilemma_ = parts_.empty() ? to_breach_ : game_of_all(alphabet_, background, parts_);
  }

  Play play() {
    Play play;
    for (;;) {
      alphabet_.context().check(play.letters.size());
      const std::size_t step = play.letters.size();
      const Watcher& game = to_dilemma_.alive() ? to_dilemma_ : to_breach_;
      letter_ = attack(game);
      if (outputs_for(to_breach_) == kFalse) {
        play.breach = impasse(step, rules_);
        play.letters.push_back(letter_);
        return play;
      }
      if (to_dilemma_.alive() && outputs_for(to_dilemma_) == kFalse) {
        play.dilemma = impasse(step, parts_);
      }
      letter_ = defend(step == 0 ? nullptr : &play.letters.back());
      play.letters.push_back(letter_);
      advance();
    }
  }

 private:
  /// The letters after which the game can be made to last `steps` more, and the illegal ones.
  Node lasting(const Watcher& game, std::uint32_t steps) {
    const auto targets = game.automaton.targets(game.state);
    return diagrams_.map_leaves(game.automaton.shape(game.state), [&](Node x) {
      const bool lasts =
          is_edge(x) ? game.steps_to_lose[targets[edge_of(x)]] >= steps : x == kIllegal;
      return lasts ? kTrue : kFalse;
    });
  }

  /// The least input that brings the end nearer whatever the output.
  Letter attack(const Watcher& game) {
    const Node escapes = alphabet_.for_some_output(lasting(game, game.steps_to_lose[game.state]));
    return alphabet_.witness(diagrams_.choose(escapes, kFalse, valid_));
  }

  Node given_input(Node letters) {
    return given_inputs(alphabet_, diagrams_.conjunction(letters, valid_), letter_);
  }
  Node outputs_for(const Watcher& watcher) {
    if (!watcher.alive()) return kFalse;
    return given_input(allowed_letters(diagrams_, watcher.automaton.shape(watcher.state)));
  }

  /// Keeps as many parts as it can, then lasts as long as it can, then repeats itself.
  Letter defend(const Letter* before) {
    Node options = outputs_for(to_breach_);
    const auto prefer = [&](Node wanted) {
      wanted = diagrams_.conjunction(options, wanted);
      if (wanted != kFalse) options = wanted;
      return wanted != kFalse;
    };
    const Watcher& game = prefer(outputs_for(to_dilemma_)) ? to_dilemma_ : to_breach_;
    for (const Watcher& part : parts_) prefer(outputs_for(part));
    std::vector<std::uint32_t> lengths;
    for (const StateId target : game.automaton.targets(game.state)) {
      lengths.push_back(game.steps_to_lose[target]);
    }
    sort_unique(lengths);
    while (!lengths.empty() && !prefer(given_input(lasting(game, lengths.back()))))
      lengths.pop_back();

    const std::size_t inputs = alphabet_.input_count();
    for (std::size_t signal = inputs; before != nullptr && signal < letter_.size(); ++signal) {
      prefer(alphabet_.has_code(signal, (*before)[signal]));
    }
    Letter letter = alphabet_.witness(options);
    std::copy_n(letter_.begin(), inputs, letter.begin());
    return letter;
  }

  void advance() {
    const auto move = [&](Watcher& watcher) {
      if (watcher.alive())
        watcher.state = watcher.automaton.step(alphabet_, watcher.state, letter_);
    };
    std::ranges::for_each(rules_, move);
    std::ranges::for_each(parts_, move);
    move(to_dilemma_);
    move(to_breach_);
  }

  Play::Impasse impasse(std::size_t step, const std::vector<Watcher>& watchers) {
    std::vector<Play::Demand> demands;
    demands.reserve(watchers.size());
    for (const Watcher& watcher : watchers)
      demands.push_back({watcher.rules, outputs_for(watcher)});
    for (std::size_t dropped = demands.size(); dropped-- > 0;) {
      Node met = valid_;
      for (std::size_t i = 0; i < demands.size(); ++i) {
        if (i != dropped) met = diagrams_.conjunction(met, demands[i].outputs);
      }
      if (met == kFalse) demands.erase(demands.begin() + static_cast<std::ptrdiff_t>(dropped));
    }
    return {step, demands};
  }

  const Alphabet& alphabet_;
  Diagrams& diagrams_;
  Node valid_;
  std::vector<Watcher> rules_;
  std::vector<Watcher> parts_;  ///< Their winning regions.
  Watcher to_dilemma_;
  Watcher to_breach_;
  Letter letter_;
};

}  // namespace

Play winning_play(const RuleAutomata& specification, const RuleSet& conflict) {
  if (conflict[0]->automaton.empty()) return {};
  return Player(specification, conflict).play();
}

}  // namespace shieldsynth

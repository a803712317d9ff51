#include "rule_tracker.hpp"

#include <algorithm>
#include <utility>

#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"

namespace shieldsynth {

RuleTracker::RuleTracker(const ExplicitShield& shield)
    : shield_(shield),
      alphabet_(*shield.specification.alphabet),
      root_{environment_of(shield.specification)} {
  reset();
}

void RuleTracker::reset() {
  const RuleAutomata& specification = shield_.specification;
  if (std::exchange(fallen_back_, false)) root_ = {environment_of(specification)};
  root_state_ = kInitialState;
  rules_.clear();
  assumptions_.clear();
  for (const CompiledRule& rule : specification.rules) rules_.push_back({&rule});
  for (const CompiledRule& rule : specification.assumptions) assumptions_.push_back({&rule});
}

std::vector<std::string> RuleTracker::broken_assumptions(std::span<const Code> letter) const {
  std::vector<std::string> names;
  for (const auto& [rule, state] : assumptions_) {
    if (rule->automaton.step(alphabet_, state, letter) == kNoState) names.push_back(rule->name);
  }
  return names;
}

void RuleTracker::fall_back() {
  if (std::exchange(fallen_back_, true)) return;
  std::erase_if(rules_, [&](const Tracked& one) {
    return std::ranges::count(shield_.fallback, one.rule->name) == 0;
  });
  assumptions_.clear();
  root_ = {invariant(alphabet_, kTrue)};
  root_state_ = kInitialState;
}

void RuleTracker::step(std::span<const Code> corrected) {
  const auto advance = [&](const Automaton& automaton, StateId& state) {
    state = automaton.step(alphabet_, state, corrected);
    ensure(state != kNoState, "the shield's output keeps the rules");
  };
  advance(root_.automaton, root_state_);
  for (Tracked& one : rules_) advance(one.rule->automaton, one.state);
  for (Tracked& one : assumptions_) advance(one.rule->automaton, one.state);
}

RuleTracker::Place RuleTracker::with_rule(Place place, std::size_t rule) {
  std::unique_ptr<Game>& child = place.game->children[rule];
  if (!child) {
    const Product both = product(alphabet_, place.game->automaton, rules_[rule].rule->automaton);
    Game game{minimize(alphabet_, winning_region(alphabet_, both.automaton))};
    for (const auto& [pair, state] : product(alphabet_, both.automaton, game.automaton).factors) {
      game.state_of[pair_key(both.factors[pair].first, both.factors[pair].second)] = state;
    }
    child = std::make_unique<Game>(std::move(game));
  }
  return {child.get(), child->state_of.at(pair_key(place.state, rules_[rule].state))};
}

bool RuleTracker::loses(Place place, std::span<const Code> letter) const {
  return place.game->automaton.step(alphabet_, place.state, letter) == kNoState;
}

/// A minimal set of `suspects` that the letter makes impossible to keep. Rules join a game in their
/// own order alone, so that the games tried share their beginnings.
std::vector<std::size_t> RuleTracker::joint_culprits(Place base, std::vector<std::size_t> suspects,
                                                     std::span<const Code> letter) {
  std::vector<Place> before{base};
  while (!loses(before.back(), letter)) {
    ensure(before.size() <= suspects.size(), "a wrong output loses the game of all rules");
    before.push_back(with_rule(before.back(), suspects[before.size() - 1]));
  }
  suspects.resize(before.size() - 1);
  for (std::size_t dropped = suspects.size(); dropped-- > 0;) {
    Place place = before[dropped];
    for (const std::size_t rule : std::span(suspects).subspan(dropped + 1)) {
      place = with_rule(place, rule);
    }
    if (loses(place, letter))
      suspects.erase(suspects.begin() + static_cast<std::ptrdiff_t>(dropped));
  }
  return suspects;
}

std::string RuleTracker::names_of(const std::vector<std::size_t>& rules) const {
  std::vector<std::string> names;
  names.reserve(rules.size());
  for (const std::size_t rule : rules) names.push_back(rules_[rule].rule->name);
  return listed(names);
}

std::string RuleTracker::offence(std::span<const Code> letter) {
  std::vector<std::size_t> broken;
  std::vector<std::size_t> written;
  Place base{&root_, root_state_};  // The types and the maps, which every game includes.
  for (std::size_t i = 0; i < rules_.size(); ++i) {
    const auto& [rule, state] = rules_[i];
    if (rule->automaton.step(alphabet_, state, letter) == kNoState) {
      broken.push_back(i);
    } else if (rule->kind == RuleKind::written) {
      written.push_back(i);
    }
    if (rule->kind != RuleKind::written) base = with_rule(base, i);
  }
  std::vector<std::size_t> doomed;
  if (!loses(base, letter)) {
    for (const std::size_t rule : written) {
      if (loses(with_rule(base, rule), letter)) doomed.push_back(rule);
    }
  }
  if (broken.empty() && doomed.empty()) {
    return "would make " + names_of(joint_culprits(base, written, letter)) +
           " impossible to keep together";
  }
  std::string text = broken.empty() ? "" : "would break " + names_of(broken);
  if (doomed.empty()) return text;
  return text + (text.empty() ? "" : "; ") + "would make " + names_of(doomed) +
         " impossible to keep";
}

}  // namespace shieldsynth

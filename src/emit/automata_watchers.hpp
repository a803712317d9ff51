// The page's watchers for a part of the explicit engine. page_watchers.hpp defines the words.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "page_games.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"
#include "watcher_list.hpp"

namespace shieldsynth {

class AutomataWatchers {
 public:
  /// The products of all games together may have `states` states.
  AutomataWatchers(const ExplicitShield& tables, WatcherList& list, std::size_t states)
      : automata_(tables.specification),
        alphabet_(*automata_.alphabet),
        list_(list),
        states_left_(states) {}

  nlohmann::json question(const Automaton& automaton);
  nlohmann::json questions(const std::vector<CompiledRule>& rules);
  nlohmann::json games(const RulesInForce& in_force, bool assuming);

 private:
  std::optional<Automaton> with_rule(const Automaton& region, std::size_t rule);

  const RuleAutomata& automata_;
  const Alphabet& alphabet_;
  WatcherList& list_;
  std::size_t states_left_;
};

}  // namespace shieldsynth

// The page's watchers for a part that has no automata. page_watchers.hpp defines the words.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "page_games.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/synth/shield.hpp"
#include "watcher_list.hpp"

namespace shieldsynth {

class ObserverWatchers {
 public:
  ObserverWatchers(const ShieldPart& part, WatcherList& list, std::uint64_t effort,
                   const Context& context);

  nlohmann::json rules() { return breaches(observers_.rules); }
  nlohmann::json assumptions() { return breaches(observers_.assumptions); }

  nlohmann::json foreseen();
  nlohmann::json games(const RulesInForce& in_force, bool assuming);

 private:
  nlohmann::json breaches(const std::vector<Observer>& observers);
  nlohmann::json questions(const ir::Module& module, std::vector<ir::Id> words);

  /// Calls `work` with the games under the assumptions from `begin` to `end`, unless too large.
  void play(std::size_t begin, std::size_t end, const std::function<void(RuleGames&)>& work);

  const Specification& part_;
  Observers observers_;
  std::vector<Lapse> lapses_;
  WatcherList& list_;
  std::uint64_t effort_;
  const Context& context_;
};

}  // namespace shieldsynth

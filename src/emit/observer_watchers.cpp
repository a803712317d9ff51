#include "observer_watchers.hpp"

#include "page_module.hpp"
#include "shieldsynth/ir/copier.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

}  // namespace

ObserverWatchers::ObserverWatchers(const ShieldPart& part, WatcherList& list, std::uint64_t effort,
                                   const Context& context)
    : part_(part.specification),
      observers_(observe_as_run(part_, context)),
      lapses_(lapses_of(observers_, part.fallback)),
      list_(list),
      effort_(effort),
      context_(context) {}

nlohmann::json ObserverWatchers::foreseen() {
  Json asked(part_.assumptions.size(), nullptr);
  for (std::size_t i = 0; i < asked.size(); ++i) {
    try {
      play(i, i + 1, [&](RuleGames& alone) {
        asked[i] = questions(alone.module(), {alone.illegal()}).at(0);
      });
    } catch (const Error& error) {
      // An assumption that is sound beside the others may be refused on its own.
      if (error.status() != Status::error) throw;
    }
  }
  return asked;
}

nlohmann::json ObserverWatchers::games(const RulesInForce& in_force, bool assuming) {
  Json found = Json::array();
  if (in_force.written.empty()) return found;
  play(0, assuming ? part_.assumptions.size() : 0, [&](RuleGames& solver) {
    std::vector<RuleIndices> sets;
    std::vector<ir::Id> words;
    for_each_game(in_force.written, [&](const RuleIndices& written) {
      RuleIndices all = in_force.base;
      all.insert(all.end(), written.begin(), written.end());
      const auto word = unless_too_large(context_, [&] { return solver.gives_up(all); });
      if (!word) return false;
      sets.push_back(written);
      words.push_back(*word);
      return true;
    });
    // If they do not all fit, the larger sets go first.
    for (; !words.empty() && found.empty(); words.resize(words.size() / 2)) {
      const Json asked = questions(solver.module(), words);
      for (std::size_t i = 0; i < words.size() && !asked[i].is_null(); ++i)
        found.push_back({{"rules", sets[i]}, {"question", asked[i]}});
    }
  });
  return found;
}

nlohmann::json ObserverWatchers::breaches(const std::vector<Observer>& observers) {
  std::vector<ir::Id> words;
  words.reserve(observers.size());
  for (const Observer& observer : observers) words.push_back(observer.breach);
  return questions(observers_.module, words);
}

nlohmann::json ObserverWatchers::questions(const ir::Module& module, std::vector<ir::Id> words) {
  Json asked = Json::array();
  if (words.empty()) return asked;
  std::vector<ir::Id*> results;
  results.reserve(words.size());
  for (ir::Id& word : words) results.push_back(&word);
  std::vector<Lapse> lapses = lapses_;
  for (Lapse& lapse : lapses) results.push_back(&lapse.present);
  const ir::Module needed = ir::swept(module, results);
  const auto watcher = list_.add(module_json(needed, context_, lapses));
  for (const ir::Id word : words) asked.push_back(watcher ? Json::array({*watcher, word}) : Json());
  return asked;
}

void ObserverWatchers::play(std::size_t begin, std::size_t end,
                            const std::function<void(RuleGames&)>& work) {
  Specification part = part_;
  Observers observers = observers_;
  part.assumptions.clear();
  observers.assumptions.clear();
  for (std::size_t i = begin; i < end; ++i) {
    part.assumptions.push_back(part_.assumptions[i]);
    observers.assumptions.push_back(observers_.assumptions[i]);
  }
  unless_too_large(context_, [&] {
    RuleGames solver(part, observers, context_);
    solver.allow(effort_);
    work(solver);
    return true;
  });
}

}  // namespace shieldsynth

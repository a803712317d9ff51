#include "page_watchers.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "page_games.hpp"
#include "page_module.hpp"
#include "shieldsynth/automata/minimize.hpp"
#include "shieldsynth/automata/product.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

// Each is shared out among the distinct parts.
constexpr std::size_t kMostWatcherBytes = 4'000'000;
constexpr std::size_t kMostProductStates = 1'000'000;
constexpr std::uint64_t kMostGameEffort = 20'000'000;

/// The watchers of one part, within its share of the bytes.
class WatcherList {
 public:
  explicit WatcherList(std::size_t bytes) : bytes_(bytes) {}

  [[nodiscard]] std::size_t bytes_left() const { return bytes_; }
  std::optional<std::size_t> add(Json watcher) {
    const std::size_t size = watcher.dump().size();
    if (size > bytes_) return std::nullopt;
    bytes_ -= size;
    list_.push_back(std::move(watcher));
    return list_.size() - 1;
  }
  Json finish() && { return std::move(list_); }

 private:
  std::size_t bytes_;
  Json list_ = Json::array();
};

/// A node is an index into `nodes`, or `-1 - edge`, or null where the letter is refused.
Json automaton_json(const Alphabet& alphabet, const Automaton& automaton) {
  Diagrams& diagrams = alphabet.diagrams();
  HashMap<std::uint32_t, std::size_t> index;
  const auto reference = [&](Node node) -> Json {
    if (!is_leaf(node)) return index.at(node);
    return is_edge(node) ? Json(-1 - std::int64_t{edge_of(node)}) : Json();
  };
  std::vector<Node> shapes;
  for (std::size_t state = 0; state < automaton.size(); ++state)
    shapes.push_back(automaton.shape(state));
  Json nodes = Json::array();
  diagrams.walk(shapes, [&](Node node) {
    if (is_leaf(node)) return;
    const SignalBit read = alphabet.bit_of(diagrams.variable(node));
    index[node] = nodes.size();
    nodes.push_back(
        {read.signal, read.bit, reference(diagrams.low(node)), reference(diagrams.high(node))});
  });
  Json states = Json::array();
  for (std::size_t state = 0; state < automaton.size(); ++state) {
    Json row = Json::array({reference(shapes[state])});
    for (const StateId target : automaton.targets(state)) row.push_back(target);
    states.push_back(std::move(row));
  }
  return {{"nodes", std::move(nodes)}, {"states", std::move(states)}};
}

/// For a part of the explicit engine.
class AutomataWatchers {
 public:
  AutomataWatchers(const ExplicitShield& tables, WatcherList& list, std::size_t states)
      : automata_(tables.specification),
        alphabet_(*automata_.alphabet),
        list_(list),
        states_left_(states) {}

  Json question(const Automaton& automaton) {
    constexpr std::size_t kBytesPerNumber = 2;  // At least.
    std::size_t numbers = automaton.size();
    for (std::size_t state = 0; state < automaton.size(); ++state)
      numbers += automaton.targets(state).size();
    if (automaton.empty() || numbers * kBytesPerNumber > list_.bytes_left()) return nullptr;
    const std::optional<std::size_t> watcher = list_.add(automaton_json(alphabet_, automaton));
    return watcher ? Json::array({*watcher}) : Json();
  }

  Json questions(const std::vector<CompiledRule>& rules) {
    Json asked = Json::array();
    for (const CompiledRule& rule : rules) asked.push_back(question(rule.automaton));
    return asked;
  }

  Json games(const RulesInForce& in_force, bool assuming) {
    Json found = Json::array();
    std::map<RuleIndices, Automaton> regions;
    for_each_game(in_force.written, [&](const RuleIndices& rules) {
      std::optional<Automaton> region;
      if (rules.empty()) {
        region = assuming ? environment_of(automata_) : invariant(alphabet_, kTrue);
        for (const std::size_t rule : in_force.base) {
          if (region) region = with_rule(*region, rule);
        }
      } else {
        region = with_rule(regions.at(RuleIndices(rules.begin(), rules.end() - 1)), rules.back());
      }
      if (!region) return false;
      const Json asked = question(*region);
      if (asked.is_null()) return false;
      found.push_back({{"rules", rules}, {"question", asked}});
      regions.emplace(rules, std::move(*region));
      return true;
    });
    return found;
  }

 private:
  std::optional<Automaton> with_rule(const Automaton& region, std::size_t rule) {
    const Automaton& added = automata_.rules[rule].automaton;
    if (region.size() * added.size() > states_left_) return std::nullopt;
    return unless_too_large(alphabet_.context(), [&] {
      const Automaton both = product(alphabet_, region, added).automaton;
      states_left_ -= both.size();
      return minimize(alphabet_, winning_region(alphabet_, both));
    });
  }

  const RuleAutomata& automata_;
  const Alphabet& alphabet_;
  WatcherList& list_;
  std::size_t states_left_;
};

/// For a part of the symbolic engine.
class ObserverWatchers {
 public:
  ObserverWatchers(const ShieldPart& part, WatcherList& list, std::uint64_t effort,
                   const Context& context)
      : part_(part.specification),
        observers_(observe_as_run(part_, context)),
        lapses_(lapses_of(observers_, part.fallback)),
        list_(list),
        effort_(effort),
        context_(context) {}

  Json rules() { return breaches(observers_.rules); }
  Json assumptions() { return breaches(observers_.assumptions); }

  Json foreseen() {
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

  Json games(const RulesInForce& in_force, bool assuming) {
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

 private:
  Json breaches(const std::vector<Observer>& observers) {
    std::vector<ir::Id> words;
    words.reserve(observers.size());
    for (const Observer& observer : observers) words.push_back(observer.breach);
    return questions(observers_.module, words);
  }

  Json questions(const ir::Module& module, std::vector<ir::Id> words) {
    Json asked = Json::array();
    if (words.empty()) return asked;
    std::vector<ir::Id*> results;
    results.reserve(words.size());
    for (ir::Id& word : words) results.push_back(&word);
    std::vector<Lapse> lapses = lapses_;
    for (Lapse& lapse : lapses) results.push_back(&lapse.present);
    const ir::Module needed = ir::swept(module, results);
    const auto watcher = list_.add(module_json(needed, context_, lapses));
    for (const ir::Id word : words)
      asked.push_back(watcher ? Json::array({*watcher, word}) : Json());
    return asked;
  }

  /// Calls `work` with the games under the assumptions from `begin` to `end`, unless too large.
  void play(std::size_t begin, std::size_t end, const std::function<void(RuleGames&)>& work) {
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

  const Specification& part_;
  Observers observers_;
  std::vector<Lapse> lapses_;
  WatcherList& list_;
  std::uint64_t effort_;
  const Context& context_;
};

Json tracker_json(const Shield& shield, const ShieldPart& part, std::size_t shares,
                  const Context& context) {
  WatcherList list(kMostWatcherBytes / shares);
  Json tracker;
  const auto add_games = [&](auto& watchers) {
    if (part.engine == Engine::pairwise) {
      tracker["pairwise"] = true;
      tracker["games"] = Json::array();
      return;
    }
    tracker["games"] = watchers.games(rules_in_force(part.specification, nullptr), true);
    // A part that assumes nothing keeps all its rules, and has the same games.
    if (part.specification.assumptions.empty()) return;
    const std::set<std::string> lasting(shield.fallback.begin(), shield.fallback.end());
    tracker["fallback"] = watchers.games(rules_in_force(part.specification, &lasting), false);
  };
  if (part.tables) {
    AutomataWatchers watchers(*part.tables, list, kMostProductStates / shares);
    tracker["assumptions"] = watchers.questions(part.tables->specification.assumptions);
    tracker["rules"] = watchers.questions(part.tables->specification.rules);
    if (shield.kind != Kind::permissive && shield.parts.size() > 1)
      tracker["wrong"] = watchers.question(part.tables->minimal);
    add_games(watchers);
  } else {
    ObserverWatchers watchers(part, list, kMostGameEffort / shares, context);
    tracker["assumptions"] = watchers.assumptions();
    tracker["rules"] = watchers.rules();
    tracker["foreseen"] = watchers.foreseen();
    add_games(watchers);
  }
  tracker["symbolic"] = !part.tables;
  tracker["watchers"] = std::move(list).finish();
  return tracker;
}

}  // namespace

void add_watchers(Json& data, const Shield& shield, const Context& context) {
  const auto names = [](const auto& list) {
    Json found = Json::array();
    for (const auto& one : list) found.push_back(one.name);
    return found;
  };
  const std::vector<std::size_t> models = models_of(shield.parts, &ShieldPart::specification);
  std::vector<std::size_t> distinct = models;
  sort_unique(distinct);
  data["parts"] = data["trackers"] = Json::array();
  for (std::size_t i = 0; i < shield.parts.size(); ++i) {
    const ShieldPart& part = shield.parts[i];
    const Specification& own = part.specification;
    const auto tracker = std::ranges::lower_bound(distinct, models[i]) - distinct.begin();
    data["parts"].push_back({{"signals", names(own.signals)},
                             {"rules", names(own.rules)},
                             {"assumptions", names(own.assumptions)},
                             {"goals", names(own.goals)},
                             {"preferences", names(own.preferences)},
                             {"states", part.figures ? Json(part.figures->states) : Json()},
                             {"tracker", tracker}});
  }
  for (const std::size_t model : distinct)
    data["trackers"].push_back(tracker_json(shield, shield.parts[model], distinct.size(), context));
}

}  // namespace shieldsynth

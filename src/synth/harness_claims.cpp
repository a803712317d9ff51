#include "shieldsynth/synth/harness_claims.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <utility>
#include <variant>

#include "shieldsynth/observe/observers.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/symbolic/restarts.hpp"
#include "shieldsynth/symbolic/rule_games.hpp"
#include "timer_lemma.hpp"

namespace shieldsynth {
namespace {

template <class Item>
void append_moved(std::vector<Item>& to, std::vector<Item>& from) {
  std::ranges::move(from, std::back_inserter(to));
  from.clear();
}

/// An observer may tell of a breach late. This moves each to the first step after which no trace
/// could keep the rule, which a game for one player, who picks all signals, finds.
void hasten_breaches(const Specification& specification, Observers& observers,
                     const Context& context) {
  Specification solitaire = specification;
  for (Signal& signal : solitaire.signals) {
    // The game forbids a spare code. An input may have one; that an output has none matters only
    // where it decides when an assumption is broken.
    if (!signal.is_output() || specification.assumptions.empty()) {
      signal.type = SignalType::bits(signal.type.width());
    }
    signal.direction = Direction::output;
  }
  Observers watched = observers;
  append_moved(solitaire.rules, solitaire.assumptions);
  append_moved(watched.rules, watched.assumptions);
  RuleGames games(solitaire, watched, context);

  const std::size_t rules = observers.rules.size();
  for (std::size_t i = 0; i < watched.rules.size(); ++i) {
    // A late breach of a rule only fails later, so large tables are spared the game.
    if (i < rules && !std::holds_alternative<Term>(*solitaire.rules[i].body)) continue;
    if (is_separation(solitaire.rules[i])) continue;
    ir::Id& breach = (i < rules ? observers.rules[i] : observers.assumptions[i - rules]).breach;
    const auto is_register = [&](ir::Id id) { return watched.module[id].op == ir::Op::state; };
    if (std::ranges::any_of(cone_of(watched.module, {&breach, 1}, ir::Reach::this_step),
                            is_register)) {
      breach = games.gives_up({i});
    }
  }
  observers.module = games.module();
}

/// Facts about the registers that hold behind any right shield while the assumptions do. Where
/// timers interlock, a prover needs them for its induction. They are asserted, and never assumed.
std::vector<ir::Id> lemmas_of(const Shield& shield, const Specification& specification,
                              Observers& observers, const Context& context) {
  std::vector<ir::Id> lemmas;
  for (const ShieldPart& part : shield.parts) {
    if (part.engine != Engine::symbolic) continue;
    std::set<std::string> names;
    for (const Rule& rule : part.specification.rules) names.insert(rule.name);
    Specification own = specification;
    Observers watched = observers;
    own.rules.clear();
    watched.rules.clear();
    own.goals.clear();
    watched.goals.clear();
    for (std::size_t i = 0; i < specification.rules.size(); ++i) {
      if (!names.contains(specification.rules[i].name)) continue;
      own.rules.push_back(specification.rules[i]);
      watched.rules.push_back(observers.rules[i]);
    }
    std::optional<GameSolution> solution = solve_symbolically(own, watched, context);
    if (!solution || !solution->region.has_losing_states) continue;
    lemmas.insert(lemmas.end(), solution->region.invariant.begin(),
                  solution->region.invariant.end());
    observers.module = std::move(solution->module);
  }
  return lemmas;
}

/// The assertions find for themselves when a restart must succeed.
Claims claims_with_restarts(const Specification& specification, const Context& context) {
  const Observers observers = observe_as_run(specification, context);
  RestartSolution solution = solve_restarts(specification, observers, false, context).value();
  ir::Builder builder(std::move(solution.module));
  const auto [failed, breach, stuck] = restart_signs(builder, specification, observers, solution);
  const ir::Id restarts = builder.named(builder.either(failed, breach), "restarts");
  const ir::Id excused = builder.named(builder.both(restarts, stuck), "excused");

  Claims claims{.sent = observers.sent, .lemmas = {"can_go_on", "can_fall_back"}};
  for (const Observer& rule : observers.rules)
    claims.conditions.push_back(builder.invert(rule.breach));
  claims.conditions.insert(claims.conditions.end(), {solution.stays_whole, solution.stays_safe});
  std::vector<ir::Id*> words;
  for (ir::Id& condition : claims.conditions) words.push_back(&condition);
  lapse_when(builder, restarts, solution.lapses, words);
  builder.set_next(failed, excused);
  for (std::size_t i = 0; i <= observers.rules.size(); ++i) {
    if (!std::ranges::binary_search(solution.fallback_rules, i))
      claims.conditions[i] = builder.either(excused, claims.conditions[i]);
  }
  claims.module = std::move(builder).finish();
  return claims;
}

}  // namespace

Claims claims_of(const Shield& shield, const Context& context) {
  const Specification specification = with_latches_as_inputs(shield.specification);
  if (resumes(specification)) return claims_with_restarts(specification, context);
  Observers observers = observe(specification, context);
  const std::vector<ir::Id> lemmas = lemmas_of(shield, specification, observers, context);
  hasten_breaches(specification, observers, context);
  ir::Builder builder(std::move(observers.module));
  Claims claims{.sent = observers.sent};

  ir::Id was_excused = builder.truth(false);
  ir::Id excused = was_excused;
  if (!specification.assumptions.empty()) {
    was_excused = builder.add_register(
        {.name = "was_excused",
         .about = "From the step that breaks an assumption, only the fallback rules are asserted."},
        1);
    std::vector<ir::Id> breaches{was_excused};
    for (const Observer& assumption : observers.assumptions) breaches.push_back(assumption.breach);
    excused = builder.named(builder.any(breaches), "excused");
    builder.set_next(was_excused, excused);
  }
  const std::set<std::string> fallback(shield.fallback.begin(), shield.fallback.end());
  for (std::size_t i = 0; i < specification.rules.size(); ++i) {
    const ir::Id kept = builder.invert(observers.rules[i].breach);
    const bool always = fallback.contains(specification.rules[i].name);
    claims.conditions.push_back(always ? kept : builder.either(excused, kept));
  }
  if (!lemmas.empty()) {
    // It holds from the first state on, so that one step of induction shows it.
    claims.conditions.push_back(builder.either(was_excused, builder.all(lemmas)));
    claims.lemmas.emplace_back("can_go_on");
  }
  std::vector<ir::Id> design = observers.design;
  const auto latches =
      design.begin() + static_cast<std::ptrdiff_t>(shield.specification.input_count());
  design.erase(latches, latches + std::ssize(shield.specification.latches));
  if (const ir::Id lemma = timer_lemma(shield.circuit, builder, design, context);
      !builder.is(lemma, 1)) {
    claims.design = std::move(design);
    claims.conditions.push_back(builder.named(lemma, "timers_are_apart"));
    claims.lemmas.emplace_back("timers_agree");
  }
  claims.module = std::move(builder).finish();
  return claims;
}

}  // namespace shieldsynth

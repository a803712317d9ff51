// The verdict on a circuit with goals: a search with free counts (goal_watch.hpp), and, if what
// that finds may be no real run, searches with the real ones.
//
// Each search lists the states, or else sweeps them as sets. A battery beside a map needs that: the
// automaton of its drain has a state for each waypoint and charge, and as many edges from each.
#include <fmt/format.h>

#include <algorithm>

#include "methods.hpp"
#include "miter.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "sweep.hpp"

namespace shieldsynth::check {
namespace {

bool loses_its_game(Rulebook& book) {
  return book.winning(book.all_rules(), Rulebook::Inputs::legal) == kLow;
}

Verdict by_sweep(const Trial& trial, const Timing& timing, const Context& context) {
  const Specification& specification = trial.specification;
  std::vector<Specification> cut = parts_of(specification);
  for (const Specification& part : cut) {
    if (loses_its_game(trial.shelf.book_of(part)))
      return {.status = Status::unrealizable, .conflict = conflict_by_games(part, context)};
  }
  std::vector<JudgedPart> parts = judged_parts(trial, std::move(cut));
  for (JudgedPart& part : parts) part.with_game = true;
  Miter miter(trial, parts);
  const GoalWatch watch(miter.bench(), specification, trial.subject, timing, context);
  miter.excuse_while(watch.late);
  const auto refutation = [&](const sat::Run& run) { return miter.refutation(run); };
  Verdict verdict = proved_by_induction(specification, parts);
  sweep_claims(miter.bench(), watch,
               {miter.question(), inverted(miter.broken()), miter.order(), refutation},
               specification.goals, verdict, context);
  return verdict;
}

/// The few rules and assumptions that read and remember the most bits, each with its number.
std::vector<std::string> largest_rules(const Specification& specification, const Context& context) {
  constexpr std::size_t kMostNamed = 3;
  std::vector<std::pair<std::size_t, std::string>> sizes;
  for (const Specification& part : parts_of(specification)) {
    const Observed gates = observed(part, context);
    const auto add = [&](const std::vector<Rule>& rules, const Wires& breaches) {
      for (std::size_t n = 0; n < rules.size(); ++n) {
        const auto bits = std::ranges::count_if(
            gates.graph.cone({breaches[n]}, ir::Reach::through_registers), [&](std::uint32_t net) {
              const Graph::Kind kind = gates.graph.nets()[net].kind;
              return kind == Graph::Kind::latch || kind == Graph::Kind::input;
            });
        sizes.emplace_back(bits, rules[n].name);
      }
    };
    add(part.rules, gates.rules);
    add(part.assumptions, gates.assumptions);
  }
  std::ranges::stable_sort(sizes, std::greater{}, [](const auto& one) { return one.first; });
  std::vector<std::string> names;
  for (const auto& [bits, name] : sizes) {
    if (names.size() == kMostNamed || 2 * bits < sizes[0].first) break;
    names.push_back(fmt::format("{} ({})", in_quotes(name), counted(bits, "bit")));
  }
  return names;
}

Error too_large_with_goals(const Specification& specification, const Context& context) {
  std::vector<std::string> goals;
  goals.reserve(specification.goals.size());
  for (const Goal& goal : specification.goals) goals.push_back(in_quotes(goal.name));
  const std::vector<std::string> rules = largest_rules(specification, context);
  return {
      Status::limit,
      fmt::format(
          "the circuit could be neither proved nor refuted: the checker has too many "
          "states to visit for the goal{} {}{}; verify a shield with shorter times, as "
          "by --define, narrower numbers or fewer goals, or one with no goal for the rules alone",
          goals.size() == 1 ? "" : "s", some_listed(goals),
          rules.empty() ? "" : ", above all beside " + listed(rules)),
      specification.goals[0].where};
}

}  // namespace

std::vector<std::string> conflict_by_games(Specification part, const Context& context) {
  const auto still_loses = [&] {
    Rulebook book(part, context);
    return loses_its_game(book);
  };
  const auto drop_needless = [&](auto& list) {
    for (auto n = std::ssize(list); n-- > 0;) {
      auto dropped = std::move(list[static_cast<std::size_t>(n)]);
      list.erase(list.begin() + n);
      if (!still_loses()) list.insert(list.begin() + n, std::move(dropped));
    }
  };
  drop_needless(part.goals);
  drop_needless(part.rules);
  std::vector<std::string> names;
  for (const Rule& rule : part.rules) names.push_back(rule.name);
  for (const Goal& goal : part.goals) names.push_back(goal.name);
  return names;
}

Verdict with_goals(const Trial& trial, const Context& context) {
  constexpr Budget kBudget{200'000, 4'000'000};
  std::optional<RuleAutomata> automata;
  const auto search = [&](std::size_t most_states, const Timing& timing) {
    if (!automata) automata = compile_rules(trial.specification, context.within(kBudget));
    return by_search(trial, *automata, most_states, timing);
  };
  const auto sweep = [&](const Timing& timing) { return by_sweep(trial, timing, context); };
  return with_goals(trial, search, sweep, context);
}

Verdict with_goals(const Trial& trial, const TimedSearch& search, const TimedSweep& sweep,
                   const Context& context) {
  constexpr std::size_t kMostStates = 1'000'000;
  constexpr std::size_t kMostCountedStates = 250'000;
  if (trial.options.max_k)
    throw Error(Status::error,
                "--max-k does not go with goals, as a permissive shield has no recovery to bound");
  const std::vector<Goal>& goals = trial.specification.goals;
  const ProofMethod method = trial.options.proof;
  bool sweeps_first = method == ProofMethod::induction ||
                      (method != ProofMethod::search && weighs_many_lengths(trial.specification));
  const auto by_either = [&](std::size_t most_states, const Timing& timing) {
    const auto attempt = [&] {
      return unless_too_large(
          context, [&] { return sweeps_first ? sweep(timing) : search(most_states, timing); });
    };
    std::optional<Verdict> verdict = attempt();
    if (verdict || method != ProofMethod::automatic) return verdict;
    sweeps_first = !sweeps_first;
    return attempt();
  };
  std::optional<Verdict> verdict = by_either(kMostStates, {.is_free = true});
  if (!verdict) throw too_large_with_goals(trial.specification, context);
  Verdict coarse = std::move(*verdict);
  if (!coarse.refutation) return coarse;
  const bool may_be_unreal = coarse.refutation->property == Property::transparency ||
                             std::ranges::any_of(goals, [&](const Goal& goal) {
                               return count_register(trial.subject, goal).has_value();
                             });
  if (!may_be_unreal) return coarse;

  // A design that repeats one output lets the counts run out in few states.
  verdict = by_either(kMostCountedStates, {.stubborn = coarse.refutation->cycles.back().design});
  if (!verdict || !verdict->refutation) verdict = by_either(kMostCountedStates, {});
  if (verdict) return std::move(*verdict);
  throw Error(Status::limit,
              "the circuit could be neither proved nor refuted: the proof fails where a goal may "
              "become overdue at any time, and the real waiting times make too many states; try "
              "less patience",
              goals[0].where);
}

}  // namespace shieldsynth::check

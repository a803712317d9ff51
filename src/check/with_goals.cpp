// The verdict on a circuit with goals: a search with free counts (goal_watch.hpp), and, if what
// that finds may be no real run, searches with the real ones.
#include <algorithm>

#include "methods.hpp"

namespace shieldsynth::check {

Verdict with_goals(const Trial& trial, const Context& context) {
  constexpr Budget kBudget{200'000, 4'000'000};
  const RuleAutomata automata = compile_rules(trial.specification, context.within(kBudget));
  const auto search = [&](std::size_t most_states, const Timing& timing) {
    return by_search(trial, automata, most_states, timing);
  };
  return with_goals(trial, search, context);
}

Verdict with_goals(const Trial& trial, const TimedSearch& search, const Context& context) {
  constexpr std::size_t kMostStates = 1'000'000;
  constexpr std::size_t kMostCountedStates = 250'000;
  if (trial.options.max_k)
    throw Error(Status::error,
                "--max-k does not go with goals, as a permissive shield has no recovery to bound");
  const std::vector<Goal>& goals = trial.specification.goals;
  Verdict coarse = search(kMostStates, {.is_free = true});
  if (!coarse.refutation) return coarse;
  const bool may_be_unreal = coarse.refutation->property == Property::transparency ||
                             std::ranges::any_of(goals, [&](const Goal& goal) {
                               return count_register(trial.subject, goal).has_value();
                             });
  if (!may_be_unreal) return coarse;

  // A design that repeats one output lets the counts run out in few states.
  const auto search_with = [&](const Timing& timing) {
    return unless_too_large(context, [&] { return search(kMostCountedStates, timing); });
  };
  std::optional<Verdict> verdict =
      search_with({.stubborn = coarse.refutation->cycles.back().design});
  if (!verdict || !verdict->refutation) verdict = search_with({});
  if (verdict) return std::move(*verdict);
  throw Error(Status::limit,
              "the circuit could be neither proved nor refuted: the proof fails where a goal may "
              "become overdue at any time, and the real waiting times make too many states; try "
              "less patience",
              goals[0].where);
}

}  // namespace shieldsynth::check

// The independent checker. It cuts the circuit into a piece for each part where it can
// (by_pieces.hpp), and brings each to a verdict in one of two ways (methods.hpp): by a search of
// all states, which suits tables, or by induction, which suits counters and wide words.
#include "shieldsynth/check/prove.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "by_pairs.hpp"
#include "by_pieces.hpp"
#include "methods.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/engines.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth {
namespace check {
namespace {

/// Only a shield with a monitor can be recovering while it changes nothing.
bool shows_a_monitor(const Subject& subject) {
  std::set<Literal> values;
  for (const FlagNet& flag : subject.flags) {
    if (flag.name == kDeviating || flag.name == kRecovering) values.insert(flag.value);
  }
  return values.size() > 1;
}

/// The choice affects only the time.
bool suits_a_search(const Trial& trial, const Context& context) {
  // A table has many gates for each bit that it holds or reads.
  constexpr std::size_t kGatesPerBit = 30;
  constexpr double kFewValues = 1e6;
  constexpr unsigned kNarrowSignal = 8;
  const Graph& graph = trial.subject.graph;
  if (!shows_a_monitor(trial.subject) && weighs_many_lengths(trial.specification)) return false;
  // Correcting wide words takes many gates with no table, and a search would list their past
  // values.
  const bool has_wide_word =
      std::ranges::any_of(trial.specification.signals, [](const Signal& one) {
        return one.is_output() && one.type.names.empty() && one.type.width() > kNarrowSignal;
      });
  const std::size_t bits = graph.latches().size() + graph.inputs().size();
  if (shows_a_monitor(trial.subject) ||
      (!has_wide_word && graph.nets().size() > kGatesPerBit * bits))
    return true;
  return std::ranges::all_of(parts_of(trial.specification), [&](const Specification& part) {
    if (part.rules.empty() || engine_for(part, context) == Engine::explicit_states) return true;
    const auto is_wide = [](const Signal& signal) { return signal.type.width() > kNarrowSignal; };
    return !trial.options.is_permissive && std::ranges::none_of(part.signals, is_wide) &&
           register_values(observe(part, context)) <= kFewValues;
  });
}

Verdict verdict_on(const Trial& trial, const Context& context) {
  if (!trial.specification.goals.empty()) return with_goals(trial, context);
  const auto search_within = [&](const Budget& budget, std::size_t most_states) {
    return by_search(trial, compile_rules(trial.specification, context.within(budget)),
                     most_states);
  };
  const ProofMethod method = trial.options.proof;
  const bool bounds_recovery =
      trial.options.max_k && trial.specification.bit_count(Direction::output) > 0;
  if (method == ProofMethod::search || bounds_recovery) return search_within({}, SIZE_MAX);
  if (method == ProofMethod::induction) return by_induction(trial, context);

  // A few seconds of search, which has room for the rules of any shield with a monitor.
  constexpr Budget kFirstBudget{200'000, 2'000'000};
  constexpr std::size_t kFirstStates = 1'000'000;
  std::optional<Verdict> verdict;
  if (suits_a_search(trial, context))
    verdict = unless_too_large(context, [&] { return search_within(kFirstBudget, kFirstStates); });
  if (verdict) return std::move(*verdict);
  try {
    return by_induction(trial, context);
  } catch (const Error& error) {
    if (error.status() != Status::limit || context.overrun()) throw;
    verdict = unless_too_large(context, [&] { return search_within({}, SIZE_MAX); });
    if (!verdict) throw;
    return std::move(*verdict);
  }
}

Subject checked_subject(const Specification& specification, const Candidate& candidate,
                        const ProofOptions& options, const Context& context) {
  ensure(candidate.netlist.widths.size() == specification.signals.size() + candidate.extras.size(),
         "a circuit to check has the specification's signals");
  if (options.max_k == 0U) throw Error(Status::error, "a bound on recovery is at least 1");
  context.begin_stage("verify");
  return subject_of(candidate, context);
}

}  // namespace
}  // namespace check

Verdict prove(const Specification& specification, const Candidate& candidate,
              const ProofOptions& options, const Context& context) {
  const check::Subject subject = check::checked_subject(specification, candidate, options, context);
  check::Shelf shelf(context);
  const check::Trial trial{specification, subject, options, shelf};
  if (has_separation(specification)) {
    if (std::optional<Verdict> verdict = check::by_pairs(trial, context))
      return std::move(*verdict);
  }
  if (resumes(specification))
    return check::by_restarts(trial, check::shows_a_monitor(subject), context);
  // A latch is set by a misstep in any part, and so ties them all together.
  if (options.may_split && specification.latches.empty()) {
    check::VerdictByPieces pieces = check::by_pieces(trial, check::verdict_on, context);
    if (pieces.verdict) return std::move(*pieces.verdict);
    // A bound that one part misses, the whole misses too.
    if (pieces.misses_bound) return check::verdict_on(trial, context);
  }
  if (!options.is_split || !options.max_k) return check::verdict_on(trial, context);
  ProofOptions without_bound = options;
  without_bound.max_k.reset();
  Verdict verdict = check::verdict_on({specification, subject, without_bound, shelf}, context);
  verdict.skips_recovery = true;
  return verdict;
}

}  // namespace shieldsynth

#include "shieldsynth/check/prove.hpp"

#include <iterator>

#include "search.hpp"

namespace shieldsynth {
namespace {

/// Names the rules behind the wrong output at the end of the refutation.
void blame(const Alphabet& alphabet, check::Obligations assumptions, check::Obligations rules,
           Refutation& refutation) {
  const std::vector<Cycle>& cycles = refutation.cycles;
  const auto last_reset = std::ranges::find_if(cycles.rbegin(), cycles.rend(), &Cycle::in_reset);
  for (auto cycle = last_reset.base(); cycle != cycles.end(); ++cycle) {
    if (!cycle->is_step) continue;
    check::advance(alphabet, assumptions, cycle->corrected);
    check::advance(alphabet, rules, cycle->corrected);
  }
  for (const check::Obligation& rule : rules) {
    if (rule.state == kNoState) refutation.rules.push_back(rule.rule->name);
  }
  refutation.breaks_at_once = !refutation.rules.empty();
  if (refutation.breaks_at_once) return;
  refutation.rules = check::names_of(check::conflict_among(alphabet, assumptions, rules));
}

}  // namespace

Verdict prove(const RuleAutomata& specification, const Candidate& candidate,
              const ProofOptions& options) {
  const Alphabet& alphabet = *specification.alphabet;
  ensure(candidate.netlist.widths.size() == alphabet.signals().size() + candidate.extras.size() &&
             candidate.extras.size() <= kMaxExtraInputs,
         "a circuit to check has the specification's signals");
  if (options.max_k == 0U) throw Error(Status::error, "a bound on recovery is at least 1");
  alphabet.context().begin_stage("verify");
  const check::Obligations assumptions = check::from_the_start(specification.assumptions);
  const check::Obligations rules = check::from_the_start(specification.rules);
  const check::Referee referee = check::referee_of(alphabet, assumptions, rules);
  if (referee.empty()) {
    return {.status = Status::unrealizable,
            .conflict = check::names_of(check::conflict_among(alphabet, assumptions, rules))};
  }
  const check::FallbackReferee fallback = assumptions.empty()
                                              ? check::FallbackReferee{}
                                              : check::fallback_referee(alphabet, rules, referee);

  check::SearchResult result =
      check::search(alphabet, candidate, referee, fallback.referee, options);
  if (auto& refutation = result.refutation) {
    if (refutation->property == Property::correctness) {
      blame(alphabet, assumptions, rules, *refutation);
    } else if (refutation->property == Property::fallback) {
      blame(alphabet, {}, fallback.rules, *refutation);
    }
  }
  return {.status = result.refutation ? Status::refuted : Status::ok,
          .refutation = std::move(result.refutation),
          .fallback = check::names_of(fallback.rules),
          .states = result.states};
}

}  // namespace shieldsynth

// Asks whether an alarm of the miter can sound.
//
// Most shields need no game. If the circuit never breaks a rule, then it is itself the strategy
// that shows its outputs not to be wrong. And if it deviates only where the design's output breaks
// a rule in that very step, it is transparent whatever else is wrong. Only where that fails is the
// game solved, which makes the claims exact.
#include <algorithm>
#include <memory>

#include "miter.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/check/refutation.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {

using Inputs = Rulebook::Inputs;

Verdict by_induction(const Trial& trial, const Context& context) {
  std::vector<JudgedPart> parts = judged_parts(trial, parts_of(trial.specification));
  Verdict verdict = proved_by_induction(trial.specification, parts);
  std::unique_ptr<Miter> miter;
  std::unique_ptr<Prover> prover;
  const auto proves = [&](bool with_games) {
    for (JudgedPart& part : parts) part.with_game = with_games;
    miter = std::make_unique<Miter>(trial, parts);
    prover = std::make_unique<Prover>(miter->question(), context);
    return prover->proves();
  };
  // In the game a latch may do anything, so an output can be wrong though no breach ever follows.
  // And a battery is always saved for later, so a search for a proof without the game is in vain.
  const bool needs_game =
      !trial.specification.latches.empty() || weighs_many_lengths(trial.specification);
  if (!needs_game && proves(false)) return verdict;

  bool is_exact = true;
  bool looks_ahead = false;
  for (const JudgedPart& part : parts) {
    Rulebook& book = *part.book;
    const auto solve = [&](const RuleSet& rules, Inputs inputs) {
      const auto found = unless_too_large(context, [&] { return book.winning(rules, inputs); });
      is_exact = is_exact && found;
      looks_ahead = looks_ahead || found != kHigh;
      return found;
    };
    if (solve(book.all_rules(), Inputs::legal) == kLow) {
      return {.status = Status::unrealizable,
              .conflict = part.names_of(book.conflict(book.all_rules(), Inputs::legal, {}))};
    }
    solve(part.fallback, Inputs::any);
  }
  const bool with_games = is_exact && looks_ahead;
  if ((with_games || needs_game) && proves(with_games)) return verdict;

  const auto [is_proved, run] = prover->tries_the_rest();
  if (is_proved) return verdict;
  if (!run) context.refuse(undecided_text(*prover, miter->bench().claims, context));
  verdict.status = Status::refuted;
  const Property failed = verdict.refutation.emplace(miter->refutation(*run)).property;
  if (is_exact || (failed != Property::transparency && failed != Property::steering))
    return verdict;
  context.refuse("the game of these rules is too large for the checker");
}

std::string undecided_text(Prover& prover, const std::vector<Claim>& claims,
                           const Context& context) {
  const auto open = unless_too_large(context, [&] { return prover.open_alarms(); });
  std::vector<std::string> names;
  for (const std::size_t n : open.value_or(std::vector<std::size_t>())) {
    const Claim& claim = claims[n];
    const std::string name = claim.rule.empty() ? std::string(property_name(claim.property))
                                                : "the rule " + in_quotes(claim.rule);
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return "the checker finds neither a proof nor a refutation" +
         (names.empty() ? "" : ": induction fails for " + some_listed(names)) +
         "; if there are long times, build and verify a shield with shorter ones, as by --define";
}

}  // namespace shieldsynth::check

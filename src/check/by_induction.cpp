// The circuit and each part's observers side by side, with an alarm for each claim.
//
// Most shields need no game. If the circuit never breaks a rule, then it is itself the strategy
// that shows its outputs not to be wrong. And if it deviates only where the design's output breaks
// a rule in that very step, it is transparent whatever else is wrong. Only where that fails is the
// game solved, which makes the claims exact.
#include <algorithm>
#include <memory>
#include <set>

#include "methods.hpp"
#include "shieldsynth/plan/parts.hpp"

namespace shieldsynth::check {
namespace {

using Inputs = Rulebook::Inputs;

struct JudgedPart {
  Specification specification;
  Rulebook* book;
  RuleSet fallback;

  [[nodiscard]] std::vector<std::string> names_of(const RuleSet& rules) const {
    std::vector<std::string> names;
    for (const std::size_t rule : rules) names.push_back(specification.rules[rule].name);
    return names;
  }
};

class Miter {
 public:
  Miter(const Trial& trial, const std::vector<JudgedPart>& parts, bool with_games)
      : bench_(trial.specification, trial.subject, trial.options.is_permissive),
        with_games_(with_games),
        assumes_(!trial.specification.assumptions.empty()) {
    Graph& graph = bench_.graph;
    for (const JudgedPart& part : parts) add(part);
    const Literal first_deviation = graph.but_not(bench_.deviating, bench_.deviated);
    bench_.claim_of_steps({Property::transparency, Claim::When::while_assumed,
                           graph.but_not(first_deviation, graph.any(missteps_))});
    const Literal illegal = graph.any(illegal_);
    if (illegal != kLow) was_broken_ = bench_.ever(illegal);
    broken_ = graph.either(was_broken_, illegal);
  }

  [[nodiscard]] Question question() const {
    Question question{bench_.graph,          {},      bench_.calm,
                      inverted(was_broken_), topics_, bench_.registers};
    for (const Claim& claim : bench_.claims) {
      const Literal is_owed = claim.when == Claim::When::always        ? kHigh
                              : claim.when == Claim::When::once_broken ? broken_
                                                                       : inverted(broken_);
      question.alarms.push_back(question.graph.both(is_owed, claim.fails));
    }
    return question;
  }

  [[nodiscard]] Refutation refutation(const sat::Run& run) const {
    Refutation refutation;
    const Claim* failed = nullptr;
    std::vector<Values> steps;
    std::size_t left = run.size();
    refutation.cycles = bench_.cycles_of(run, [&](const sat::Lanes& lanes) {
      if (--left == 0)
        failed = &blame_claim(bench_.claims, lanes, lanes.holds(broken_), refutation);
      if (lanes.holds(bench_.clocking.resetting)) steps.clear();
      if (!lanes.holds(bench_.clocking.stepping)) return;
      Values& step = steps.emplace_back();
      for (const Wires& word : bench_.sent) step.push_back(lanes.number(word));
    });
    const auto doomed = dooms_.find(static_cast<std::size_t>(failed - bench_.claims.data()));
    if (doomed == dooms_.end() || refutation.breaks_at_once) return refutation;
    const JudgedPart& part = *doomed->second;
    for (Values& step : steps) {
      Values own;
      for (const Signal& signal : part.specification.signals)
        own.push_back(step[bench_.index_of(signal.name)]);
      step = std::move(own);
    }
    refutation.rules =
        part.names_of(refutation.property == Property::fallback
                          ? part.book->conflict(part.fallback, Inputs::any, steps)
                          : part.book->conflict(part.book->all_rules(), Inputs::legal, steps));
    return refutation;
  }

 private:
  void add(const JudgedPart& part) {
    Rulebook& book = *part.book;
    Seat seat(bench_, part.specification, book);
    const auto claim_kept = [&](Property property, Claim::When when, const RuleSet& rules,
                                Inputs inputs) {
      for (const std::size_t rule : rules) {
        bench_.claim_of_steps({property, when, seat.on_sent(book.gates().rules[rule]),
                               part.specification.rules[rule].name});
      }
      if (!with_games_) return;
      dooms_[bench_.claims.size()] = &part;
      bench_.claim_of_steps({property, when, seat.on_sent(book.doom(rules, inputs))});
    };
    claim_kept(Property::correctness, Claim::When::while_assumed, book.all_rules(), Inputs::legal);
    if (assumes_)
      claim_kept(Property::fallback, Claim::When::once_broken, part.fallback, Inputs::any);
    const Literal wrong = with_games_ ? book.wrong() : book.breach(book.all_rules());
    missteps_.push_back(seat.on_design(wrong));
    illegal_.push_back(seat.on_sent(book.illegal()));
    seat.claim_rule_flags();
    seat.claim_steering(wrong);

    Wires& facts = topics_.emplace_back(seat.topic()).facts;
    if (!with_games_) return;
    facts.insert(facts.begin(), seat.on_sent(book.winning(book.all_rules(), Inputs::legal)));
    if (assumes_)
      facts.insert(facts.begin(), seat.on_sent(book.winning(part.fallback, Inputs::any)));
  }

  Bench bench_;
  bool with_games_;
  bool assumes_;
  Wires missteps_;
  Wires illegal_;
  std::vector<Topic> topics_;
  std::map<std::size_t, const JudgedPart*> dooms_;  ///< By claim.
  Literal was_broken_ = kLow;
  Literal broken_ = kLow;
};

std::vector<JudgedPart> judged_parts(const Trial& trial) {
  std::vector<JudgedPart> parts;
  const auto& claimed = trial.options.fallback;
  for (Specification& one : parts_of(trial.specification)) {
    Rulebook& book = trial.shelf.book_of(one);
    JudgedPart& part = parts.emplace_back(JudgedPart{std::move(one), &book});
    if (trial.specification.assumptions.empty()) continue;
    part.fallback = claimed ? book.all_rules() : book.fallback();
    std::erase_if(part.fallback, [&](std::size_t rule) {
      return claimed && !claimed->contains(part.specification.rules[rule].name);
    });
  }
  return parts;
}

Verdict proved_by_induction(const Specification& whole, const std::vector<JudgedPart>& parts) {
  std::set<std::string> lasting;
  for (const JudgedPart& part : parts) {
    for (const std::string& name : part.names_of(part.fallback)) lasting.insert(name);
  }
  Verdict verdict{.inductions = 1};
  for (const Rule& rule : whole.rules) {
    if (lasting.contains(rule.name)) verdict.fallback.push_back(rule.name);
  }
  return verdict;
}

}  // namespace

Verdict by_induction(const Trial& trial, const Context& context) {
  const std::vector<JudgedPart> parts = judged_parts(trial);
  Verdict verdict = proved_by_induction(trial.specification, parts);
  std::unique_ptr<Miter> miter;
  std::unique_ptr<Prover> prover;
  const auto proves = [&](bool with_games) {
    miter = std::make_unique<Miter>(trial, parts, with_games);
    prover = std::make_unique<Prover>(miter->question(), context);
    return prover->proves();
  };
  // In the game a latch may do anything, so an output can be wrong though no breach ever follows.
  const bool has_latches = !trial.specification.latches.empty();
  if (!has_latches && proves(false)) return verdict;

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
  if ((with_games || has_latches) && proves(with_games)) return verdict;

  if (const std::optional<sat::Run> run = prover->refutes()) {
    verdict.status = Status::refuted;
    const Property failed = verdict.refutation.emplace(miter->refutation(*run)).property;
    if (is_exact || (failed != Property::transparency && failed != Property::steering))
      return verdict;
    context.refuse("the game of these rules is too large for the checker");
  }
  if (prover->proves_bit_by_bit()) return verdict;
  context.refuse("the checker finds neither a proof nor a refutation");
}

}  // namespace shieldsynth::check

#include "miter.hpp"

#include <set>
#include <utility>

namespace shieldsynth::check {

using Inputs = Rulebook::Inputs;

Miter::Miter(const Trial& trial, const std::vector<JudgedPart>& parts)
    : bench_(trial.specification, trial.subject, trial.options.is_permissive),
      assumes_(!trial.specification.assumptions.empty()) {
  Graph& graph = bench_.graph;
  for (const JudgedPart& part : parts) add(part);
  const Literal first_deviation = graph.but_not(bench_.deviating, bench_.deviated);
  transparency_ = bench_.claims.size();
  bench_.claim_of_steps({Property::transparency, Claim::When::while_assumed,
                         graph.but_not(first_deviation, graph.any(missteps_))});
  const Literal illegal = graph.any(illegal_);
  if (illegal != kLow) was_broken_ = bench_.ever(illegal);
  broken_ = graph.either(was_broken_, illegal);
}

void Miter::excuse_while(Literal late) {
  Graph& graph = bench_.graph;
  Claim& claim = bench_.claims[transparency_];
  const Literal excused = graph.either(graph.any(missteps_), late);
  claim.fails = graph.both(bench_.clocking.stepping, graph.but_not(bench_.deviating, excused));
  claim.fault = kUnexcusedChange;
}

Question Miter::question() const {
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

Refutation Miter::refutation(const sat::Run& run) const {
  Refutation refutation;
  const Claim* failed = nullptr;
  std::vector<Values> steps;
  std::size_t left = run.size();
  refutation.cycles = bench_.cycles_of(run, [&](const sat::Lanes& lanes) {
    if (--left == 0) failed = &blame_claim(bench_.claims, lanes, lanes.holds(broken_), refutation);
    if (lanes.holds(bench_.clocking.resetting)) steps.clear();
    if (!lanes.holds(bench_.clocking.stepping)) return;
    Values& step = steps.emplace_back();
    for (const Wires& word : bench_.sent) step.push_back(lanes.number(word));
  });
  const auto doomed = dooms_.find(static_cast<std::size_t>(failed - bench_.claims.data()));
  if (doomed == dooms_.end() || refutation.breaks_at_once) return refutation;
  const JudgedPart& part = *doomed->second;
  if (!part.specification.goals.empty() && refutation.property == Property::correctness) {
    refutation.fault = kGoalsGivenUp;
    return refutation;
  }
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

void Miter::add(const JudgedPart& part) {
  Rulebook& book = *part.book;
  const std::size_t first_claim = bench_.claims.size();
  Seat seat(bench_, part.specification, book);
  const auto claim_kept = [&](Property property, Claim::When when, const RuleSet& rules,
                              Inputs inputs) {
    for (const std::size_t rule : rules) {
      bench_.claim_of_steps({property, when, seat.on_sent(book.gates().rules[rule]),
                             part.specification.rules[rule].name});
    }
    if (!part.with_game) return;
    dooms_[bench_.claims.size()] = &part;
    bench_.claim_of_steps({property, when, seat.on_sent(book.doom(rules, inputs))});
  };
  claim_kept(Property::correctness, Claim::When::while_assumed, book.all_rules(), Inputs::legal);
  if (assumes_)
    claim_kept(Property::fallback, Claim::When::once_broken, part.fallback, Inputs::any);
  const Literal wrong = part.with_game ? book.wrong() : book.breach(book.all_rules());
  missteps_.push_back(seat.on_design(wrong));
  illegal_.push_back(seat.on_sent(book.illegal()));
  Watch& watch = watches_.emplace_back(Watch{illegal_.back(), missteps_.back()});
  seat.claim_rule_flags();
  // A correction that serves a goal may pass over any preference.
  if (part.specification.goals.empty()) seat.claim_steering(wrong);
  for (const Literal leaf : seat.order()) order_.push_back(leaf);
  for (std::size_t n = first_claim; n < bench_.claims.size(); ++n) watch.claims.push_back(n);

  Wires& facts = topics_.emplace_back(seat.topic()).facts;
  if (!part.with_game) return;
  facts.insert(facts.begin(), seat.on_sent(book.winning(book.all_rules(), Inputs::legal)));
  watch.errs = seat.on_sent(wrong);
  if (!assumes_) return;
  facts.insert(facts.begin(), seat.on_sent(book.winning(part.fallback, Inputs::any)));
  watch.errs_once_broken = seat.on_sent(book.breach(part.fallback));
  watch.errs_once_broken = bench_.graph.either(watch.errs_once_broken,
                                               seat.on_sent(book.doom(part.fallback, Inputs::any)));
}

std::vector<JudgedPart> judged_parts(const Trial& trial, std::vector<Specification> cut) {
  std::vector<JudgedPart> parts;
  const auto& claimed = trial.options.fallback;
  for (Specification& one : cut) {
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

}  // namespace shieldsynth::check

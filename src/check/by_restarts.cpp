// The verdict on a shield that resumes after a broken assumption.
//
// The checker decides by its own games which steps try a restart, and which of those fail. Each
// part's observers lapse accordingly, and the claims are those of `by_induction`: all rules while
// the shield must be whole, and the fallback rules in every step. It does not judge which output a
// failed restart takes among those that keep the fallback rules, nor how long a recovery is.
#include <algorithm>
#include <set>

#include "methods.hpp"
#include "shieldsynth/plan/parts.hpp"
#include "sweep.hpp"

namespace shieldsynth::check {
namespace {

/// One part's games, and its latches on the bench.
struct RestartedPart {
  Specification specification;
  Rulebook* book;
  RuleSet fallback;
  Literal safe = kHigh;   ///< The states from which the fallback rules can be kept.
  Literal whole = kHigh;  ///< Those from which all can, while the shield stays among the former.
  Literal wrong = kLow;
  Literal answerable = kHigh;
  Wires held;    ///< For each latch of the book.
  Wires lapsed;  ///< The same, as a restart leaves them.
};

void solve(RestartedPart& part, const std::optional<std::set<std::string>>& claimed) {
  Rulebook& book = *part.book;
  part.fallback = claimed ? book.all_rules() : book.fallback();
  std::erase_if(part.fallback, [&](std::size_t rule) {
    return claimed && !claimed->contains(part.specification.rules[rule].name);
  });
  part.safe = book.winning(part.fallback, Rulebook::Inputs::any);
  const Rulebook::Restarts found = book.restarts(part.safe);
  part.whole = found.whole;
  part.wrong = found.wrong;
  part.answerable = found.answerable;
}

class RestartMiter {
 public:
  RestartMiter(const Trial& trial, std::vector<RestartedPart> parts, const Timing& timing,
               const Context& context)
      : bench(trial.specification, trial.subject, trial.options.is_permissive),
        watch(bench, trial.specification, trial.subject, timing, context),
        graph_(bench.graph),
        failed_(graph_.latch()),
        started_(bench.ever(kHigh)) {
    Wires troubles;
    Wires stuck;
    for (RestartedPart& part : parts) {
      add_latches(part);
      // Only the first step can have a legal input with no answer.
      const Literal unanswered =
          inverted(seen(part, Wires(part.held.size(), kLow))(part.answerable));
      troubles.push_back(
          graph_.select(started_, seen(part, part.held)(part.book->illegal()), unanswered));
      stuck.push_back(inverted(seen(part, part.lapsed)(part.answerable)));
    }
    const Literal breach = graph_.but_not(graph_.any(troubles), failed_);
    restarts_ = graph_.either(failed_, breach);
    falls_back_ = graph_.both(restarts_, graph_.any(stuck));
    graph_.set_next(failed_, bench.clocking.clocked(graph_, failed_, falls_back_));

    claim_flag(graph_.either(breach, falls_back_));
    Wires missteps;
    for (const RestartedPart& part : parts) missteps.push_back(claim_rules(part));
    claim_transparency(graph_.either(graph_.any(missteps), watch.late),
                       trial.specification.goals.empty());
    watch.is_whole = inverted(restarts_);
    for (Claim& claim : bench.claims) {
      if (claim.when == Claim::When::while_assumed)
        claim.fails = graph_.but_not(claim.fails, falls_back_);
      if (claim.when == Claim::When::once_broken)
        claim.fails = graph_.both(claim.fails, falls_back_);
      claim.when = Claim::When::always;
    }
  }

  [[nodiscard]] Question question() const {
    Question question{graph_, {}, bench.calm, kHigh, topics_, bench.registers};
    for (const Claim& claim : bench.claims) question.alarms.push_back(claim.fails);
    return question;
  }

  Bench bench;
  GoalWatch watch;
  Wires order;  ///< Of the parts' latches and signals, for diagrams.

 private:
  void add_latches(RestartedPart& part) {
    const Observed& gates = part.book->gates();
    Wires breaches;
    for (const std::size_t rule : part.fallback) breaches.push_back(gates.rules[rule]);
    const std::vector<std::uint32_t> kept =
        gates.graph.cone(breaches, ir::Reach::through_registers);
    for (const Literal latch : gates.graph.latches()) {
      part.held.push_back(graph_.latch());
      const auto owed = std::ranges::find(gates.owed, net_of(latch), net_of);
      const bool lapses =
          owed != gates.owed.end() && !std::ranges::binary_search(kept, net_of(latch));
      part.lapsed.push_back(lapses ? sat::signed_as(*owed, kHigh) : part.held.back());
    }
  }

  /// For literals of the book that read no output, where its latches have these values.
  Copy seen(const RestartedPart& part, const Wires& latches) {
    const Observed& gates = part.book->gates();
    Copy copy(gates.graph, graph_);
    for (std::size_t s = 0; s < gates.input_count; ++s)
      copy.bind(gates.sent[s], bench.given[bench.index_of(part.specification.signals[s].name)]);
    copy.bind(gates.graph.latches(), latches);
    return copy;
  }

  void claim_flag(Literal expected) {
    const std::string name(kAssumptionBroken);
    std::erase_if(bench.claims, [&](const Claim& claim) {
      return claim.property == Property::status && claim.flag == name;
    });
    const std::optional<Literal> port = bench.flag(Flag::Role::status, name);
    if (!port) return;
    bench.claim_of_steps({Property::status, Claim::When::always, graph_.but_not(expected, *port),
                          "", "'assumption_broken' is low, though an assumption is broken", name});
    bench.claim_of_steps({Property::status, Claim::When::always, graph_.but_not(*port, expected),
                          "",
                          "'assumption_broken' is high, though no assumption is broken in this "
                          "step, and no restart fails",
                          name});
  }

  /// Returns whether the design's output is wrong for the part.
  Literal claim_rules(const RestartedPart& part) {
    using When = Claim::When;
    Rulebook& book = *part.book;
    Wires present;
    for (std::size_t n = 0; n < part.held.size(); ++n)
      present.push_back(graph_.select(restarts_, part.lapsed[n], part.held[n]));
    Seat seat(bench, part.specification, book, part.held, present);
    const auto claim_kept = [&](Property property, When when, const RuleSet& rules, Literal doom) {
      for (const std::size_t rule : rules) {
        bench.claim_of_steps({property, when, seat.on_sent(book.gates().rules[rule]),
                              part.specification.rules[rule].name});
      }
      const Literal at_once = seat.on_sent(book.breach(rules));
      bench.claim_of_steps(
          {property, when, graph_.but_not(seat.on_sent(doom), at_once), "",
           part.specification.goals.empty()
               ? "the shield's output lets the environment force a breach of a rule"
               : kGoalsGivenUp});
    };
    claim_kept(Property::correctness, When::while_assumed, book.all_rules(), part.wrong);
    claim_kept(Property::fallback, When::once_broken, part.fallback,
               book.doom(part.fallback, Rulebook::Inputs::any));
    seat.claim_rule_flags();
    if (part.specification.goals.empty()) seat.claim_steering(part.wrong);
    for (const Literal leaf : seat.order()) order.push_back(leaf);

    Copy raw = seen(part, part.held);
    const Topic& own = book.gates().topic;
    Topic& topic = topics_.emplace_back(Topic{raw(own.facts)});
    for (const Count& count : own.counts) topic.counts.push_back({raw(count.bits), count.top});
    topic.facts.insert(topic.facts.begin(), {raw(part.safe), raw(part.whole), failed_, started_});
    return seat.on_design(part.wrong);
  }

  /// A restart wipes the slate clean.
  void claim_transparency(Literal misstep, bool may_recover) {
    const Literal erred = graph_.latch();
    const Literal excused = graph_.either(misstep, graph_.but_not(erred, restarts_));
    if (may_recover) graph_.set_next(erred, bench.clocking.clocked(graph_, erred, excused));
    bench.claim_of_steps({Property::transparency, Claim::When::while_assumed,
                          graph_.but_not(bench.deviating, excused)});
    topics_.front().facts.push_back(erred);
  }

  Graph& graph_;
  Literal failed_;  ///< The last step's restart.
  Literal started_;
  Literal restarts_ = kLow;
  Literal falls_back_ = kLow;
  std::vector<Topic> topics_;
};

/// None if the rules can be kept while each vehicle is where it was sent.
std::optional<std::vector<std::string>> conflict_in(Specification part, const Context& context) {
  part.resume = false;
  Rulebook book(part, context);
  if (book.winning(book.all_rules(), Rulebook::Inputs::legal) != kLow) return std::nullopt;
  if (!part.goals.empty()) return conflict_by_games(std::move(part), context);
  std::vector<std::string> names;
  for (const std::size_t rule : book.conflict(book.all_rules(), Rulebook::Inputs::legal, {}))
    names.push_back(part.rules[rule].name);
  return names;
}

/// Adds the outcome to `verdict`, or else says why there is none.
bool settled_by_induction(const RestartMiter& miter, Verdict& verdict, std::string& why_not,
                          const Context& context) {
  Prover prover(miter.question(), context);
  const auto [is_proved, run] =
      prover.proves() ? Prover::Ending{.is_proved = true} : prover.tries_the_rest();
  if (is_proved) {
    verdict.inductions = 1;
  } else if (run) {
    verdict.status = Status::refuted;
    verdict.refutation = refutation_by_claims(miter.bench, *run);
  } else {
    why_not = undecided_text(prover, miter.bench.claims, context);
  }
  return is_proved || run.has_value();
}

}  // namespace

Verdict by_restarts(const Trial& trial, bool suits_a_search, const Context& context) {
  std::vector<RestartedPart> parts;
  std::set<std::string> lasting;
  for (Specification& one : parts_of(trial.specification)) {
    if (auto conflict = conflict_in(one, context))
      return {.status = Status::unrealizable, .conflict = std::move(*conflict)};
    Rulebook& book = trial.shelf.book_of(one);
    RestartedPart& part = parts.emplace_back(RestartedPart{std::move(one), &book});
    solve(part, trial.options.fallback);
    for (const std::size_t rule : part.fallback)
      lasting.insert(part.specification.rules[rule].name);
  }
  Verdict verdict{.skips_recovery = trial.options.max_k.has_value()};
  for (const Rule& rule : trial.specification.rules) {
    if (lasting.contains(rule.name)) verdict.fallback.push_back(rule.name);
  }

  if (!trial.specification.goals.empty()) {
    const auto search = [&](std::size_t most_states, const Timing& timing) {
      RestartMiter timed(trial, parts, timing, context);
      Verdict found = verdict;
      search_claims(timed.bench, timed.watch, trial, most_states, found, context);
      return found;
    };
    const auto sweep = [&](const Timing& timing) {
      const RestartMiter timed(trial, parts, timing, context);
      const auto refutation = [&](const sat::Run& run) {
        return refutation_by_claims(timed.bench, run);
      };
      Verdict found = verdict;
      sweep_claims(timed.bench, timed.watch,
                   {timed.question(), timed.watch.is_whole, timed.order, refutation},
                   trial.specification.goals, found, context);
      return found;
    };
    return with_goals(trial, search, sweep, context);
  }
  RestartMiter miter(trial, parts, {}, context);
  const auto searched = [&](std::size_t most_states) {
    return unless_too_large(context,
                            [&] {
                              search_claims(miter.bench, miter.watch, trial, most_states, verdict,
                                            context);
                              return true;
                            })
        .has_value();
  };
  constexpr std::size_t kFirstStates = 200'000;
  const ProofMethod method = trial.options.proof;
  const bool may_search = method != ProofMethod::induction;
  if (may_search && suits_a_search && searched(kFirstStates)) return verdict;
  std::string why_not = "the checker finds neither a proof nor a refutation";
  if (method != ProofMethod::search && settled_by_induction(miter, verdict, why_not, context))
    return verdict;
  if (may_search && searched(SIZE_MAX)) return verdict;
  context.refuse(why_not);
}

}  // namespace shieldsynth::check

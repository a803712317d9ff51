#include "obligations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "automata.hpp"

namespace shieldsynth::observing {
namespace {

/// A formula, or its negation.
struct Claim {
  const Term* term;
  bool holds = true;

  [[nodiscard]] Claim operand(std::size_t index, bool same = true) const {
    return {&term->operands[index], holds == same};
  }
};

/// The steps in which a claim is asked for.
struct Asking {
  std::optional<ir::Id> when;  ///< None for the first step alone.
  bool at_most_once = true;
};

bool is_true(const Term& term) { return term.op == Op::constant && term.value != 0; }

/// Adds the steps ahead at which the formula reads signals. False if it has more than `next`.
bool gather_offsets(const Term& term, Integer offset, std::set<Integer>& offsets) {
  if (term.op == Op::until || term.op == Op::weak_until) return false;
  if (!is_temporal(term)) return offsets.insert(offset), true;
  return std::ranges::all_of(term.operands, [&](const Term& operand) {
    return gather_offsets(operand, offset + (term.op == Op::next ? term.value : 0), offsets);
  });
}

class Obligations {
 public:
  Obligations(const Location& where, StepTerms& terms, Memory& memory, const Context& context)
      : where_(where),
        terms_(terms),
        memory_(memory),
        builder_(memory.builder()),
        context_(context) {}

  ir::Id breach(const Term& formula) {
    ask({&formula}, {});
    return builder_.any(breaches_);
  }

 private:
  ir::Id word(const Asking& asking) { return asking.when ? *asking.when : memory_.first_step(); }
  ir::Id word(const Claim& claim) {
    const ir::Id holds = terms_.condition(*claim.term);
    return claim.holds ? holds : builder_.invert(holds);
  }
  Asking only_if(const Asking& asking, ir::Id condition) {
    if (builder_.is(condition, 1)) return asking;
    return {builder_.both(word(asking), condition), asking.at_most_once};
  }
  [[nodiscard]] bool is_always(const Asking& asking) const {
    return asking.when && builder_.is(*asking.when, 1);
  }

  void ask(const Claim& claim, const Asking& asking) {
    const Term& term = *claim.term;
    if (asking.when && builder_.is(*asking.when, 0)) return;
    if (term.op == Op::negation) return ask(claim.operand(0, false), asking);
    if (term.op == (claim.holds ? Op::conjunction : Op::disjunction)) {
      for (std::size_t i = 0; i < term.operands.size(); ++i) ask(claim.operand(i), asking);
    } else if (!is_temporal(term)) {
      breaches_.push_back(word(only_if(asking, builder_.invert(word(claim)))));
    } else if (term.op == Op::implication && !claim.holds) {
      ask(claim.operand(0, false), asking);
      ask(claim.operand(1), asking);
    } else if (term.op == Op::next) {
      ask(claim.operand(0), later(asking, term.value));
    } else if (!ask_in_counter_form(claim, asking)) {
      ask_as_a_whole(claim, asking);
    }
  }

  bool ask_in_counter_form(const Claim& claim, const Asking& asking) {
    const Term& term = *claim.term;
    if (term.op == Op::equivalence) return ask_equivalence(claim, asking);
    if (term.op != Op::until && term.op != Op::weak_until) return ask_one_of(claim, asking);
    const Term& ending = term.operands[claim.holds ? 1 : 0];
    if (is_temporal(ending)) return false;
    const ir::Id ends = word({&ending, claim.holds});
    if (!claim.holds) {
      ask(claim.operand(1), {hold(asking, term.value, ends), false});
    } else if (term.op == Op::until) {
      ask(claim.operand(0), {deadline(asking, term.value, ends), false});
    } else {
      ask(claim.operand(0), {waiting(asking, ends), false});
    }
    return true;
  }

  bool ask_equivalence(const Claim& claim, const Asking& asking) {
    const std::size_t now = is_temporal(claim.term->operands[0]) ? 1 : 0;
    if (is_temporal(claim.term->operands[now])) return false;
    const ir::Id side = terms_.condition(claim.term->operands[now]);
    ask(claim.operand(1 - now), only_if(asking, side));
    ask(claim.operand(1 - now, false), only_if(asking, builder_.invert(side)));
    return true;
  }

  /// Lists the claims of which this one asks for at least one.
  static void gather_options(const Claim& claim, std::vector<Claim>& options) {
    const Term& term = *claim.term;
    if (term.op == Op::negation) return gather_options(claim.operand(0, false), options);
    const bool is_implication = term.op == Op::implication && claim.holds;
    if (!is_temporal(term) ||
        (!is_implication && term.op != (claim.holds ? Op::disjunction : Op::conjunction))) {
      return options.push_back(claim);
    }
    for (std::size_t i = 0; i < term.operands.size(); ++i) {
      gather_options(claim.operand(i, !is_implication || i == 1), options);
    }
  }

  bool ask_one_of(const Claim& claim, Asking asking) {
    std::vector<Claim> options;
    gather_options(claim, options);
    std::vector<Claim> futures;
    for (const Claim& option : options) {
      if (is_temporal(*option.term)) {
        futures.push_back(option);
      } else {
        asking = only_if(asking, builder_.invert(word(option)));
      }
    }
    if (futures.size() == 1) return ask(futures[0], asking), true;
    if (futures.size() != 2) return false;
    return ask_pair(futures[0], futures[1], asking) || ask_pair(futures[1], futures[0], asking);
  }

  /// The choices between two futures that take one counter. `first` is a bounded `until`.
  bool ask_pair(const Claim& first, const Claim& second, const Asking& asking) {
    const Term& until = *first.term;
    const Term& other = *second.term;
    if (until.op != Op::until || !first.holds || is_temporal(until.operands[0]) ||
        is_temporal(until.operands[1])) {
      return false;
    }
    const ir::Id goal = terms_.condition(until.operands[1]);
    // `(throughout[n] !goal) -> next[m] f`: what has held for n steps asks for `f`.
    if (other.op == Op::next && other.value >= until.value && is_true(until.operands[0]) &&
        is_always(asking)) {
      const ir::Id met = memory_.lately(goal, static_cast<std::uint64_t>(until.value), true);
      ask(second.operand(0), later({builder_.invert(met), false}, other.value - until.value));
      return true;
    }
    // `(f until[n] goal) || throughout[n] f`: a hold that the goal may cut short.
    if (other.op != Op::until || second.holds || !is_true(other.operands[0]) ||
        is_temporal(other.operands[1]) || other.value > until.value ||
        word(second.operand(1)) != word(first.operand(0))) {
      return false;
    }
    const ir::Id holding = hold(asking, other.value, goal);
    ask(first.operand(0), {builder_.both(holding, builder_.invert(goal)), false});
    return true;
  }

  void ask_as_a_whole(const Claim& claim, const Asking& asking) {
    // Each offset takes a copy of the formula, and shift registers for all that it has read.
    constexpr std::size_t kMostOffsets = 8;
    std::set<Integer> offsets;
    if (!gather_offsets(*claim.term, 0, offsets) || offsets.size() > kMostOffsets ||
        *offsets.rbegin() > kMaxDelay) {
      breaches_.push_back(breach_by_automaton(claim.holds ? *claim.term : negated(*claim.term),
                                              asking.when, where_, terms_, memory_, context_));
      return;
    }
    for (const Integer age : offsets) {
      const Outlook outlook = outlook_of(*claim.term, age);
      const ir::Id possible = claim.holds ? outlook.may_hold : outlook.may_fail;
      breaches_.push_back(word(only_if(later(asking, age), builder_.invert(possible))));
    }
  }

  struct Outlook {
    ir::Id may_hold;
    ir::Id may_fail;
  };

  /// What is known of a formula that speaks of the step `age` steps ago.
  Outlook outlook_of(const Term& term, Integer age) {
    if (age < 0) return {builder_.truth(true), builder_.truth(true)};
    if (!is_temporal(term)) {
      const ir::Id held = memory_.delayed(terms_.condition(term), static_cast<std::uint64_t>(age));
      return {held, builder_.invert(held)};
    }
    if (term.op == Op::next) return outlook_of(term.operands[0], age - term.value);
    std::vector<ir::Id> hold;
    std::vector<ir::Id> fail;
    for (const Term& operand : term.operands) {
      const Outlook one = outlook_of(operand, age);
      hold.push_back(one.may_hold);
      fail.push_back(one.may_fail);
    }
    if (term.op == Op::negation) return {fail[0], hold[0]};
    if (term.op == Op::implication) std::swap(hold[0], fail[0]);
    if (term.op == Op::conjunction) return {builder_.all(hold), builder_.any(fail)};
    if (term.op != Op::equivalence) return {builder_.any(hold), builder_.all(fail)};
    const auto pairs = [&](ir::Id with_hold, ir::Id with_fail) {
      const ir::Id first = builder_.both(hold[0], with_hold);
      return builder_.either(first, builder_.both(fail[0], with_fail));
    };
    return {pairs(hold[1], fail[1]), pairs(fail[1], hold[1])};
  }

  /// A counter, and the steps in which it starts. One for the first step alone starts by itself.
  struct Timer {
    ir::Id left;
    ir::Id starts;
    ir::Id full;
  };

  Timer timer(const Asking& asking, Integer bound, const char* holds) {
    const auto steps = static_cast<std::uint64_t>(bound) + (asking.when ? 0 : 1);
    const ir::Id left = memory_.add_counter(holds, steps, asking.when ? 0 : steps);
    return {left, asking.when.value_or(builder_.truth(false)), memory_.count(left, steps)};
  }

  Asking later(const Asking& asking, Integer steps) {
    if (steps == 0) return asking;
    if (asking.at_most_once && steps > 1) {
      const auto [left, starts, full] = timer(asking, steps, "steps until it is due");
      builder_.set_next(left, builder_.select(starts, full, memory_.counted_down(left)));
      return {builder_.is_value(left, 1), true};
    }
    if (is_always(asking)) {
      const ir::Id early =
          memory_.lately(builder_.truth(false), static_cast<std::uint64_t>(steps), true);
      return {builder_.invert(early), false};
    }
    if (steps > kMaxDelay) {
      throw Error(
          Status::limit,
          fmt::format("'next[{}]' must remember each of that many steps, and the limit is {}; "
                      "'throughout' and 'within' take one counter at any length",
                      steps, kMaxDelay),
          where_);
    }
    return {memory_.delayed(word(asking), static_cast<std::uint64_t>(steps)), asking.at_most_once};
  }

  /// The steps from an asking to `bound` steps after it, or to the first in which it `ends`.
  ir::Id hold(const Asking& asking, Integer bound, ir::Id ends) {
    if (bound == 0 || is_always(asking)) return word(asking);
    const auto [left, starts, full] = timer(asking, bound, "steps left of the hold");
    const ir::Id goes_on = builder_.select(starts, full, memory_.counted_down(left));
    builder_.set_next(left, builder_.select(ends, memory_.count(left, 0), goes_on));
    return builder_.either(starts, memory_.is_running(left));
  }

  /// The steps from an asking up to the `goal`, which is due within `bound` steps.
  ir::Id deadline(const Asking& asking, Integer bound, ir::Id goal) {
    const ir::Id unmet = builder_.invert(goal);
    if (bound == 0) return breaches_.push_back(word(only_if(asking, unmet))), builder_.truth(false);
    const auto [left, starts, full] = timer(asking, bound, "steps left to meet the deadline");
    const ir::Id running = memory_.is_running(left);
    const ir::Id goes_on = builder_.select(builder_.both(starts, builder_.invert(running)), full,
                                           memory_.counted_down(left));
    builder_.set_next(left, builder_.select(goal, memory_.count(left, 0), goes_on));
    breaches_.push_back(builder_.both(builder_.is_value(left, 1), unmet));
    return builder_.both(builder_.either(starts, running), unmet);
  }

  /// The same, with no bound.
  ir::Id waiting(const Asking& asking, ir::Id goal) {
    const ir::Id unmet = builder_.invert(goal);
    if (is_always(asking) || (!asking.when && builder_.is(goal, 0))) return unmet;
    const ir::Id open =
        memory_.add("open", "it has begun, and not yet ended", 1, asking.when ? 0 : 1);
    const ir::Id now =
        builder_.both(asking.when ? builder_.either(*asking.when, open) : open, unmet);
    builder_.set_next(open, now);
    return now;
  }

  const Location& where_;
  StepTerms& terms_;
  Memory& memory_;
  ir::Builder& builder_;
  const Context& context_;
  std::vector<ir::Id> breaches_;
};

}  // namespace

ir::Id breach_of_formula(const Term& formula, const Location& where, StepTerms& terms,
                         Memory& memory, const Context& context) {
  return Obligations(where, terms, memory, context).breach(formula);
}

}  // namespace shieldsynth::observing

#include "real_signals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "limits.hpp"
#include "real_cases.hpp"
#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

[[noreturn]] void refuse_real(const Signal& signal, const std::string& problem) {
  throw Error(Status::limit,
              fmt::format("the comparisons of {} {}; give it a range and a 'step'",
                          in_quotes(signal.name), problem),
              signal.where);
}

/// Twice as wide as the thresholds, and a digit finer.
std::string steps_around(const std::vector<Rational>& thresholds) {
  constexpr Integer kFinest = 1'000'000;
  Integer per_unit = 1;
  double reach = 0;
  for (const Rational& threshold : thresholds) {
    while (per_unit < kFinest && per_unit % threshold.denominator() != 0) per_unit *= 10;
    reach = std::max(reach, 2 * std::ceil(threshold.magnitude().nearest_double()));
  }
  return fmt::format("-{0:.0f}..{0:.0f} step {1}", reach == 0 ? 100 : reach,
                     Rational(1, 10 * per_unit).text());
}

}  // namespace

Linear Linear::times(const Rational& factor) const {
  Linear result{terms, constant * factor};
  for (auto& term : result.terms) term.second = term.second * factor;
  return result;
}

Linear Linear::plus(const Linear& other) const {
  Linear result{terms, constant + other.constant};
  result.terms.insert(result.terms.end(), other.terms.begin(), other.terms.end());
  return result;
}

Linear Linear::gathered() const {
  Linear result{{}, constant};
  for (const auto& term : terms) {
    const auto known = std::ranges::find_if(
        result.terms, [&](const auto& other) { return other.first == term.first; });
    if (known == result.terms.end()) {
      result.terms.push_back(term);
    } else {
      known->second = known->second + term.second;
    }
  }
  std::erase_if(result.terms, [](const auto& term) { return term.second == 0; });
  return result;
}

Term RealSignals::less(const Linear& left, const Linear& right, Op op) {
  const Linear difference = left.plus(right.times(-1)).gathered();
  if (difference.terms.empty()) return constant_term(difference.constant < 0 ? 1 : 0);
  const auto known = std::ranges::find(comparisons_, difference, &Comparison::difference);
  const Integer number = known - comparisons_.begin() + 1;
  if (known == comparisons_.end()) comparisons_.push_back({left, right, difference});
  return {.op = op, .value = number, .signal = difference.terms[0].first->signal.name};
}

/// Those with one signal come first: doubles decide them with no rounding.
std::vector<RealSignals::Comparison*> RealSignals::comparisons_of(const Group& group) {
  std::vector<Comparison*> own;
  for (Comparison& one : comparisons_) {
    if (std::ranges::count(group, one.difference.terms[0].first) > 0) own.push_back(&one);
  }
  std::ranges::stable_sort(own, {}, [](const Comparison* one) {
    const bool is_sum = one->difference.terms.size() > 1;
    return std::pair(is_sum, is_sum ? 0 : one->threshold().nearest_double());
  });
  return own;
}

std::vector<Rational> RealSignals::thresholds_of(const DeclaredSignal& declared) {
  std::vector<Rational> thresholds;
  if (declared.signal.is_output()) {
    thresholds = {0, declared.real_from.value_or(0), declared.real_safe.value_or(0)};
  }
  for (const Comparison* one : comparisons_of({&declared})) {
    if (one->difference.terms.size() == 1) thresholds.push_back(one->threshold());
  }
  sort_unique(thresholds);
  for (std::size_t i = 1; i < thresholds.size(); ++i) {
    const double upper = thresholds[i].nearest_double();
    if (std::nextafter(thresholds[i - 1].nearest_double(), upper) == upper)
      refuse_real(declared.signal, "have two constants with no double between them");
  }
  return thresholds;
}

RealSignals::Group RealSignals::group_with(const DeclaredSignal& input) const {
  Group group{&input};
  for (std::size_t done = 0; done < group.size(); ++done) {
    for (const Comparison& one : comparisons_) {
      const auto& terms = one.difference.terms;
      if (std::ranges::none_of(terms, [&](const auto& term) { return term.first == group[done]; }))
        continue;
      for (const auto& term : terms) {
        if (std::ranges::count(group, term.first) == 0) group.push_back(term.first);
      }
    }
  }
  return group;
}

Signal& RealSignals::begin(const DeclaredSignal& declared, RealForm& form) {
  form.shape = declared.signal.type.real->shape;
  form.from = declared.real_from.value_or(0).nearest_double();
  form.as_steps = steps_around(thresholds_of(declared));
  return settled_[declared.signal.name] = declared.signal;
}

void RealSignals::settle_output(const DeclaredSignal& declared) {
  const auto form = std::make_shared<RealForm>();
  Signal& signal = begin(declared, *form);
  const std::vector<Rational> thresholds = thresholds_of(declared);
  if (thresholds.size() > kMaxOutputThresholds)
    refuse_real(signal,
                fmt::format("have more constants than the limit of {}", kMaxOutputThresholds));
  const auto codes = place_output(thresholds, *form);
  if (!codes) {
    refuse_real(signal,
                fmt::format("need codes of more bits than the limit of {}", kMaxRealCodeBits));
  }
  const auto code_at = [&](const Rational& threshold) {
    return codes.value()[static_cast<std::size_t>(std::ranges::find(thresholds, threshold) -
                                                  thresholds.begin())];
  };
  signal.type = SignalType::integer(0, (Integer{1} << width_of(0, form->cells.back().code)) - 1);
  signal.type.real = form;
  signal.from = code_at(declared.real_from.value_or(0));
  if (declared.real_safe) signal.safe = code_at(*declared.real_safe);
  for (Comparison* one : comparisons_of({&declared})) {
    const Integer code = code_at(one->threshold());
    const Integer past = code + 1 + (one->threshold() == 0 ? kCodesAfterZero : 0);
    one->signal = signal.name;
    one->ranges = {one->difference.terms[0].second > 0 ? std::pair(Integer{0}, code - 1)
                                                       : std::pair(past, signal.type.high)};
  }
}

void RealSignals::settle_inputs(const Group& group, const Context& context) {
  const auto place_of = [&](const DeclaredSignal* member) {
    return static_cast<std::size_t>(std::ranges::find(group, member) - group.begin());
  };
  const auto in_doubles = [&](const Linear& side) {
    RealSum sum{{}, side.constant.nearest_double()};
    for (const auto& term : side.terms) {
      if (term.second != 0 && place_of(term.first) < group.size())
        sum.terms.emplace_back(place_of(term.first), term.second.nearest_double());
    }
    return sum;
  };
  const std::vector<Comparison*> own = comparisons_of(group);
  std::vector<InputComparison> asked;
  for (const Comparison* one : own) {
    const Linear& difference = one->difference;
    InputComparison next{{std::vector<Rational>(group.size()), difference.constant},
                         {in_doubles(one->left), in_doubles(one->right)}};
    for (const auto& term : difference.terms)
      next.exact.factors[place_of(term.first)] = term.second;
    if (difference.terms.size() == 1) {
      next.test = {in_doubles({{{difference.terms[0].first, 1}}}),
                   in_doubles({{}, one->threshold()})};
      if (difference.terms[0].second < 0) std::swap(next.test.left, next.test.right);
    }
    asked.push_back(std::move(next));
  }
  std::optional<InputCases> cases = cases_of_inputs(asked, group.size(), context);
  if (!cases) refuse_real(group[0]->signal, "make too many cases");

  const auto first = std::make_shared<RealForm>();
  std::vector<double> start;
  for (const DeclaredSignal* member : group) {
    const auto form = member == group[0] ? first : std::make_shared<RealForm>();
    Signal& signal = begin(*member, *form);
    signal.type = SignalType::integer(0, member == group[0] ? std::ssize(cases->truths) - 1 : 0);
    signal.type.real = form;
    first->group.push_back(signal.name);
    start.push_back(form->from);
  }
  first->tests = std::move(cases->tests);
  first->examples = std::move(cases->examples);
  settled_.at(first->group[0]).from = case_of(first->tests, start);
  for (std::size_t i = 0; i < own.size(); ++i) {
    own[i]->signal = first->group[0];
    auto& ranges = own[i]->ranges;
    for (std::size_t code = 0; code < cases->truths.size(); ++code) {
      if (!cases->truths[code][i]) continue;
      if (code == 0 || !cases->truths[code - 1][i]) ranges.emplace_back(code, code);
      ranges.back().second = code;
    }
  }
}

void RealSignals::replace_in(Term& term) const {
  for (Term& operand : term.operands) replace_in(operand);
  if ((term.op != Op::signal && term.op != Op::design) || term.value == 0) return;
  const Comparison& comparison = comparisons_[static_cast<std::size_t>(term.value - 1)];
  const Term code{.op = term.op, .signal = comparison.signal};
  term = {Op::disjunction};
  for (const auto& [low, high] : comparison.ranges) {
    term.operands.push_back(make_term(Op::conjunction, 0, related(code, ">=", constant_term(low)),
                                      related(code, "<=", constant_term(high))));
  }
}

void RealSignals::replace_in(Rule& rule) const {
  RuleBody body = *rule.body;
  if (auto* term = std::get_if<Term>(&body)) replace_in(*term);
  if (auto* automaton = std::get_if<WrittenAutomaton>(&body)) {
    for (auto& edges : automaton->edges) {
      for (auto& edge : edges) {
        if (edge.guard) replace_in(*edge.guard);
      }
    }
  }
  rule.body = std::make_shared<const RuleBody>(std::move(body));
  for (Trigger& trigger : rule.triggers) replace_in(trigger.condition);
}

void RealSignals::settle(std::vector<Draft>& drafts, SharedDraft& shared, const Scope& scope,
                         const Context& context) {
  for (Draft& draft : drafts) {
    for (Signal& signal : draft.signals) {
      if (!is_cut_into_cases(signal.type)) continue;
      context.check();
      const DeclaredSignal& declared = *scope.find(signal.name);
      try {
        if (!settled_.contains(signal.name) && signal.is_output()) settle_output(declared);
        if (!settled_.contains(signal.name)) settle_inputs(group_with(declared), context);
      } catch (const std::overflow_error&) {
        refuse_real(signal, fmt::format("need numbers past the limit of {}", kMaxNumberText));
      }
      signal = settled_.at(signal.name);
    }
  }
  if (comparisons_.empty()) return;
  for (Draft& draft : drafts) {
    for (RuleDraft& rule : draft.rules) replace_in(rule.rule);
  }
  for (ComputedVariable& variable : shared.variables) replace_in(variable.value);
  for (auto* goals : {&shared.goals, &shared.promises}) {
    for (Goal& goal : *goals) replace_in(goal.met);
  }
  for (Preference& preference : shared.preferences) replace_in(preference.condition);
}

}  // namespace shieldsynth::language

// The part of `StepResolver` that reads arithmetic and `?:`, and follows the range of each result.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "resolver.hpp"

namespace shieldsynth::language {

StepResolver::Typed StepResolver::as_number(Typed value, const Expression& expression) {
  if (value.is_wide())
    fail_type(expression, value, "a number", "select up to 64 of them, as in 'x[7:0]'");
  if (value.named == nullptr)
    return {std::move(value.term), value.low, value.high, false, nullptr, 0, value.denominator};
  const std::optional<std::int64_t> first = value.named->values->first_number();
  if (!first) fail_type(expression, value, "a number");
  return {make_term(Op::sum, 0, std::move(value.term), constant_term(*first)), value.low + *first,
          value.high + *first, false};
}

StepResolver::Typed StepResolver::scaled(Typed value, Integer factor, Span place) {
  const Integer a = constants_.product(value.low, factor, place);
  const Integer b = constants_.product(value.high, factor, place);
  return {a == b ? constant_term(a) : make_term(Op::scale, factor, std::move(value.term)),
          std::min(a, b),
          std::max(a, b),
          false,
          nullptr,
          0,
          value.denominator};
}

Integer StepResolver::align(std::span<Typed> values, Span place) {
  Integer common = 0;
  for (const Typed& value : values) {
    if (value.denominator == 0) continue;
    common = exactly(place, reporter_,
                     [&] { return common_multiple(std::max<Integer>(common, 1), value.parts()); });
  }
  for (Typed& value : values) {
    const Integer factor = common / value.parts();
    if (factor > 1) value = scaled(std::move(value), factor, place);
    value.denominator = common;
  }
  return common;
}

Term StepResolver::compared(Typed left, Span relation, Typed right, Span place) {
  std::array sides{std::move(left), std::move(right)};
  align(sides, place);
  return related(std::move(sides[0].term), relation, std::move(sides[1].term));
}

std::vector<StepResolver::Typed> StepResolver::aligned_operands(const Expression& expression) {
  std::vector<Typed> values;
  of_each_operand(Op::sum, expression, expression.operands.size(), [&](const Expression& part) {
    values.push_back(number(part));
    return Term{};
  });
  align(values, expression.text);
  return values;
}

/// Rounds to the nearest step, and a half up.
Term StepResolver::in_steps(Typed value, const Rational& step, Span place) {
  const Rational factor = exactly(place, reporter_, [&] { return 1 / (step * value.parts()); });
  if (factor == 1) return std::move(value.term);
  Term term = scaled(std::move(value), factor.numerator(), place).term;
  if (factor.denominator() == 1) return term;
  return make_term(Op::quotient, factor.denominator(),
                   make_term(Op::sum, 0, std::move(term), constant_term(factor.denominator() / 2)));
}

StepResolver::Typed StepResolver::sum(const Expression& expression) {
  Typed total{.term = {Op::sum}, .high = 0, .is_condition = false};
  for (Typed& value : aligned_operands(expression)) {
    total.low = constants_.sum(total.low, value.low, expression.text);
    total.high = constants_.sum(total.high, value.high, expression.text);
    total.denominator = value.denominator;
    total.term.operands.push_back(std::move(value.term));
  }
  return total;
}

StepResolver::Typed StepResolver::product(const Expression& expression) {
  std::optional<Typed> varying;
  Integer factor = 1;
  Integer denominator = 0;
  for (const Expression& operand : expression.operands) {
    Typed value = number(operand);
    if (value.denominator != 0) {
      denominator =
          constants_.product(std::max<Integer>(denominator, 1), value.parts(), expression.text);
    }
    if (value.low == value.high) {
      factor = constants_.product(factor, value.low, expression.text);
    } else if (varying) {
      reporter_.fail(expression.text, "a signal can be multiplied only by a constant");
    } else {
      varying = std::move(value);
    }
  }
  const Rational lowest(factor, std::max<Integer>(denominator, 1));
  Typed result = scaled(varying ? std::move(*varying) : Typed{constant_term(1), 1, 1},
                        lowest.numerator(), expression.text);
  result.denominator = denominator == 0 ? 0 : lowest.denominator();
  return result;
}

StepResolver::Typed StepResolver::division(const Expression& expression) {
  Typed value = number(expression.operands[0]);
  const Expression& right = expression.operands[1];
  if (mentions_signal(right)) reporter_.fail(right.text, "a divisor must be a constant");
  const bool is_quotient = expression.form == Form::quotient;
  if (value.denominator != 0 || constants_.value(right).form == Form::decimal) {
    if (!is_quotient) reporter_.fail(expression.text, "'%' takes whole numbers");
    const Rational factor = exactly(expression.text, reporter_, [&] {
      return 1 / (constants_.exact_divisor(right) * value.parts());
    });
    value.denominator = factor.denominator();
    return scaled(std::move(value), factor.numerator(), expression.text);
  }
  const Integer by = constants_.divisor(right);
  Integer low = floor_quotient(value.low, by);
  Integer high = floor_quotient(value.high, by);
  if (!is_quotient) {
    const bool wraps = low != high;
    low = wraps ? 0 : value.low - low * by;
    high = wraps ? by - 1 : value.high - high * by;
  }
  if (low == high) return {constant_term(low), low, low, false};
  return {make_term(is_quotient ? Op::quotient : Op::remainder, by, std::move(value.term)), low,
          high, false};
}

StepResolver::Typed StepResolver::extreme(const Expression& expression) {
  const bool is_least = expression.form == Form::least;
  const auto further = [&](Integer a, Integer b) {
    return is_least ? std::min(a, b) : std::max(a, b);
  };
  std::vector<Typed> values = aligned_operands(expression);
  Typed total{{is_least ? Op::least : Op::greatest}, values[0].low, values[0].high, false};
  total.denominator = values[0].denominator;
  for (Typed& value : values) {
    total.low = further(total.low, value.low);
    total.high = further(total.high, value.high);
    total.term.operands.push_back(std::move(value.term));
  }
  if (total.low == total.high) total.term = constant_term(total.low);
  return total;
}

StepResolver::Typed StepResolver::magnitude(const Expression& expression) {
  Typed value = number(expression.operands[0]);
  if (value.low >= 0) return value;
  if (value.high <= 0) return scaled(std::move(value), -1, expression.text);
  return {make_term(Op::magnitude, 0, std::move(value.term)),
          0,
          std::max(-value.low, value.high),
          false,
          nullptr,
          0,
          value.denominator};
}

StepResolver::Typed StepResolver::choice(const Expression& expression) {
  if (const DeclaredSignal* named = named_type(expression)) {
    return {code_of(expression, *named), 0, named->signal.type.high, false, named};
  }
  const std::vector<Expression>& operands = expression.operands;
  if (constants_.is_known(expression)) return constant(expression);
  Term test = condition(operands[0]);
  Typed yes = typed(operands[1]);
  Typed no = typed(operands[2]);
  if (yes.is_wide() || no.is_wide()) {
    const unsigned bits = std::max(yes.bits, no.bits);
    Term first = word_of(bits, std::move(yes), operands[1]);
    return word(make_term(Op::choice, 0, std::move(test), std::move(first),
                          word_of(bits, std::move(no), operands[2])),
                bits);
  }
  const bool is_condition = yes.is_condition && no.is_condition;
  const unsigned bits = yes.bits == no.bits ? yes.bits : 0;
  std::array both{as_number(std::move(yes), operands[1]), as_number(std::move(no), operands[2])};
  const Integer denominator = align(both, expression.text);
  yes = std::move(both[0]);
  no = std::move(both[1]);
  return {make_term(Op::choice, 0, std::move(test), std::move(yes.term), std::move(no.term)),
          std::min(yes.low, no.low),
          std::max(yes.high, no.high),
          is_condition,
          nullptr,
          bits,
          denominator};
}

}  // namespace shieldsynth::language

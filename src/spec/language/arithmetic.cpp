// The part of `StepResolver` that reads arithmetic and `?:`, and follows the range of each result.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "resolver.hpp"

namespace shieldsynth::language {

StepResolver::Typed StepResolver::as_number(Typed value, const Expression& expression) {
  if (value.is_wide())
    fail_type(expression, value, "a number", "select up to 64 of them, as in 'x[7:0]'");
  if (value.named == nullptr) return {std::move(value.term), value.low, value.high, false};
  const std::optional<std::int64_t> first = value.named->values->first_number();
  if (!first) fail_type(expression, value, "a number");
  return {make_term(Op::sum, 0, std::move(value.term), constant_term(*first)), value.low + *first,
          value.high + *first, false};
}

StepResolver::Typed StepResolver::scaled(Typed value, Integer factor, Span place) {
  const Integer a = constants_.product(value.low, factor, place);
  const Integer b = constants_.product(value.high, factor, place);
  return {a == b ? constant_term(a) : make_term(Op::scale, factor, std::move(value.term)),
          std::min(a, b), std::max(a, b), false};
}

StepResolver::Typed StepResolver::sum(const Expression& expression) {
  Typed total{.high = 0, .is_condition = false};
  total.term =
      of_each_operand(Op::sum, expression, expression.operands.size(), [&](const Expression& part) {
        Typed value = number(part);
        total.low = constants_.sum(total.low, value.low, expression.text);
        total.high = constants_.sum(total.high, value.high, expression.text);
        return std::move(value.term);
      });
  return total;
}

StepResolver::Typed StepResolver::product(const Expression& expression) {
  std::optional<Typed> varying;
  Integer factor = 1;
  for (const Expression& operand : expression.operands) {
    Typed value = number(operand);
    if (value.low == value.high) {
      factor = constants_.product(factor, value.low, expression.text);
    } else if (varying) {
      reporter_.fail(expression.text, "a signal can be multiplied only by a constant");
    } else {
      varying = std::move(value);
    }
  }
  return scaled(varying ? std::move(*varying) : Typed{constant_term(1), 1, 1}, factor,
                expression.text);
}

StepResolver::Typed StepResolver::division(const Expression& expression) {
  Typed value = number(expression.operands[0]);
  const Expression& right = expression.operands[1];
  if (mentions_signal(right)) reporter_.fail(right.text, "a divisor must be a constant");
  const Integer by = constants_.divisor(right);
  const bool is_quotient = expression.form == Form::quotient;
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
  Typed total{.is_condition = false};
  total.term = of_each_operand(is_least ? Op::least : Op::greatest, expression,
                               expression.operands.size(), [&](const Expression& part) {
                                 Typed value = number(part);
                                 const bool is_first = &part == expression.operands.data();
                                 total.low = is_first ? value.low : further(total.low, value.low);
                                 total.high =
                                     is_first ? value.high : further(total.high, value.high);
                                 return std::move(value.term);
                               });
  if (total.low == total.high) total.term = constant_term(total.low);
  return total;
}

StepResolver::Typed StepResolver::magnitude(const Expression& expression) {
  Typed value = number(expression.operands[0]);
  if (value.low >= 0) return value;
  if (value.high <= 0) return scaled(std::move(value), -1, expression.text);
  return {make_term(Op::magnitude, 0, std::move(value.term)), 0, std::max(-value.low, value.high),
          false};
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
  yes = as_number(std::move(yes), operands[1]);
  no = as_number(std::move(no), operands[2]);
  return {make_term(Op::choice, 0, std::move(test), std::move(yes.term), std::move(no.term)),
          std::min(yes.low, no.low),
          std::max(yes.high, no.high),
          is_condition,
          nullptr,
          bits};
}

}  // namespace shieldsynth::language

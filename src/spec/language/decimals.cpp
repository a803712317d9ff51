// The part of `Constants` that computes with decimals, exactly.
#include <fmt/format.h>

#include <algorithm>

#include "constants.hpp"

namespace shieldsynth::language {

bool Constants::is_decimal(const Expression& expression) {
  if (expression.form == Form::name) return value(expression).form == Form::decimal;
  const std::size_t first = expression.form == Form::choice ? 1 : 0;
  return expression.form == Form::decimal ||
         std::ranges::any_of(std::span(expression.operands).subspan(first),
                             [&](const Expression& operand) { return is_decimal(operand); });
}

Rational Constants::exact(const Expression& expression) {
  const ConstantValue found = value(expression);
  if (found.form != Form::decimal && found.form != Form::number) return number(expression);
  return {found.number, found.denominator};
}

Rational Constants::exact_divisor(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  const Rational found = exact(expression);
  if (found > 0) return found;
  reporter_.fail(expression.text,
                 fmt::format("a divisor must be positive, and this is {}", found.text()));
}

Rational Constants::compute_decimal(const Expression& expression) {
  const Form form = expression.form;
  if (form == Form::decimal) return decimal_number(expression.mark, reporter_);
  if (form == Form::remainder) reporter_.fail(expression.text, "'%' takes whole numbers");
  Rational total = exact(expression.operands[0]);
  if (form == Form::minus) return -total;
  if (form == Form::magnitude) return total.magnitude();
  if (form == Form::quotient) return total / exact_divisor(expression.operands[1]);
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    const Rational next = exact(operand);
    if (form == Form::sum) total = total + next;
    if (form == Form::product) total = total * next;
    if (form == Form::least) total = std::min(total, next);
    if (form == Form::greatest) total = std::max(total, next);
  }
  return total;
}

}  // namespace shieldsynth::language

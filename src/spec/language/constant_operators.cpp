// The part of `Constants` that computes with operators.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "constants.hpp"
#include "limits.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::array kArithmeticForms{Form::time,      Form::minus,   Form::magnitude,
                                      Form::sum,       Form::product, Form::quotient,
                                      Form::remainder, Form::least,   Form::greatest};
constexpr std::array kOtherConstantForms{Form::number,      Form::truth,    Form::choice,
                                         Form::comparison,  Form::negation, Form::conjunction,
                                         Form::disjunction, Form::decimal};

Integer magnitude_of(Integer number) { return number < 0 ? -number : number; }

ConstantValue truth_value(bool holds) { return {Form::truth, holds ? 1 : 0}; }

}  // namespace

bool Constants::is_known(const Expression& expression) {
  if (expression.form == Form::name) return value(expression).form != Form::name;
  return (std::ranges::count(kArithmeticForms, expression.form) != 0 ||
          std::ranges::count(kOtherConstantForms, expression.form) != 0) &&
         std::ranges::all_of(expression.operands,
                             [&](const Expression& operand) { return is_known(operand); });
}

ConstantValue Constants::compute(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  const auto true_operands = [&] {
    return std::ranges::count_if(operands, [&](const Expression& part) { return truth(part); });
  };
  if (expression.form == Form::decimal ||
      (std::ranges::count(kArithmeticForms, expression.form) != 0 && is_decimal(expression))) {
    const Rational found =
        exactly(expression.text, reporter_, [&] { return compute_decimal(expression); });
    return {.form = Form::decimal, .number = found.numerator(), .denominator = found.denominator()};
  }
  switch (expression.form) {
    case Form::number:
    case Form::truth:
      return {expression.form, expression.value};
    case Form::wide_number:
      return {.form = Form::wide_number, .wide = whole_number(expression.mark, reporter_)};
    case Form::name: {
      const auto found = entries_.find(expression.name());
      if (found == entries_.end()) return {Form::name, 0, expression.name()};
      return value_of(found->second, expression.mark);
    }
    case Form::choice:
      return value(operands[truth(operands[0]) ? 1 : 2]);
    case Form::comparison:
      return truth_value(compute_comparison(expression));
    case Form::negation:
      return truth_value(true_operands() == 0);
    case Form::conjunction:
      return truth_value(true_operands() == std::ssize(operands));
    case Form::disjunction:
      return truth_value(true_operands() > 0);
    default:
      if (std::ranges::count(kArithmeticForms, expression.form) != 0) {
        return {Form::number, compute_number(expression)};
      }
      reporter_.fail(expression.text,
                     "expected a constant: a number or a time, which may be computed, 'true', "
                     "'false', or a name");
  }
}

Integer Constants::compute_number(const Expression& expression) {
  const Form form = expression.form;
  if (form == Form::time) return steps_in(expression);
  Integer total = number(expression.operands[0]);
  if (form == Form::minus) return -total;
  if (form == Form::magnitude) return magnitude_of(total);
  if (form == Form::quotient || form == Form::remainder) {
    const Integer by = divisor(expression.operands[1]);
    const Integer whole = floor_quotient(total, by);
    return form == Form::quotient ? whole : total - whole * by;
  }
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    const Integer next = number(operand);
    if (form == Form::sum) total = sum(total, next, expression.text);
    if (form == Form::product) total = product(total, next, expression.text);
    if (form == Form::least) total = std::min(total, next);
    if (form == Form::greatest) total = std::max(total, next);
  }
  return total;
}

bool Constants::compute_comparison(const Expression& expression) {
  const auto side = [&](const Expression& operand) {
    const ConstantValue found = value(operand);
    const bool is_number =
        found.form == Form::truth || found.form == Form::number || found.form == Form::decimal;
    return Rational(is_number ? found.number : number(operand), found.denominator);
  };
  const Rational first = side(expression.operands[0]);
  const Rational second = side(expression.operands[1]);
  const Integer left = product(first.numerator(), second.denominator(), expression.text);
  const Integer right = product(second.numerator(), first.denominator(), expression.text);
  const Span relation = expression.mark;
  if (left == right) return relation == "==" || relation == "<=" || relation == ">=";
  return relation == "!=" || relation.starts_with(left < right ? '<' : '>');
}

Integer Constants::sum(Integer a, Integer b, Span place) const {
  if (magnitude_of(a + b) > kMaxNumber) {
    reporter_.refuse(place, fmt::format("this sum can pass the limit of {}", kMaxNumberText));
  }
  return a + b;
}

Integer Constants::product(Integer a, Integer b, Span place) const {
  if (a != 0 && magnitude_of(b) > kMaxNumber / magnitude_of(a)) {
    reporter_.refuse(place, fmt::format("this product can pass the limit of {}", kMaxNumberText));
  }
  return a * b;
}

}  // namespace shieldsynth::language

// The part of `Scope` that reads `real`, ranges with a `step`, and their values.
#include <fmt/format.h>

#include "scope.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/reals.hpp"

namespace shieldsynth::language {

Integer Scope::steps_in(const Expression& written, const Rational& step) {
  const Rational number = constants_.exact(written);
  return exactly(written.text, reporter_, [&] {
    const Rational steps = number / step;
    if (steps.denominator() == 1) return steps.numerator();
    const Rational below = floor_quotient(steps.numerator(), steps.denominator()) * step;
    reporter_.fail(written.text,
                   fmt::format("{} is no whole number of steps of {}; the nearest are {} and {}",
                               number.text(), step.text(), below.text(), (below + step).text()));
  });
}

SignalType Scope::steps_type(const Expression& range, const Expression& written_step) {
  // So a double holds each value closely enough to be rounded back to its step.
  constexpr unsigned kMostBits = 48;
  constexpr Integer kMostExact = Integer{1} << 53U;
  if (range.form != Form::range) {
    reporter_.fail(written_step.text, "a step goes with a range, as in '0..40 step 0.1'");
  }
  const Rational step = constants_.exact(written_step);
  if (step <= 0) {
    reporter_.fail(written_step.text,
                   fmt::format("a step must be positive, and this is {}", step.text()));
  }
  const Integer low = steps_in(range.operands[0], step);
  const Integer high = steps_in(range.operands[1], step);
  constants_.check_order(range);
  SignalType type = SignalType::integer(low, high);
  if (type.width() > kMostBits || step.denominator() > kMostExact ||
      step.numerator() > kMostExact >> type.width()) {
    reporter_.refuse(range.text,
                     "this range has more digits than a double keeps; take a coarser "
                     "step, or other units");
  }
  type.real = std::make_shared<const RealForm>(RealForm{.step = step});
  return type;
}

SignalType Scope::real_type(const SignalSyntax& syntax) {
  if (syntax.role != Role::port) {
    reporter_.fail(syntax.type.value().text,
                   "a variable cannot be 'real'; give it a range and a step, as in "
                   "': -10..10 step 0.01'");
  }
  SignalType type = SignalType::integer(0, 0);
  const bool is_output = syntax.direction == Direction::output;
  type.real = std::make_shared<const RealForm>(
      RealForm{.shape = is_output ? RealForm::Shape::output : RealForm::Shape::input});
  return type;
}

std::optional<Rational> Scope::real_value(const std::optional<Expression>& written,
                                          std::size_t index, std::size_t count) {
  if (!written) return std::nullopt;
  if (written->form != Form::set) return constants_.exact(*written);
  if (written->operands.size() == count) return constants_.exact(written->operands[index]);
  reporter_.fail(written->text, fmt::format("expected {}, one for each signal, not {}",
                                            counted(count, "value"), written->operands.size()));
}

}  // namespace shieldsynth::language

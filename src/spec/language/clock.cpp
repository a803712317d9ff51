// The part of `Constants` that turns times into steps, with exact fractions.
#include <fmt/format.h>

#include "constants.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

Rational Constants::steps_per_second(const ClockSyntax& clock) {
  const Span written = clock.amount.text;
  const Rational amount = clock.amount.kind == TokenKind::number
                              ? decimal_number(written, reporter_)
                              : Rational{number({.text = written, .mark = written})};
  if (amount <= 0) reporter_.fail(clock.text, "a clock must be above zero");
  return exactly(clock.text, reporter_, [&] {
    const std::optional<Rational> hertz = hertz_in(clock.unit);
    return hertz ? amount * *hertz : 1 / (amount * seconds_in(clock.unit).value());
  });
}

void Constants::settle_clock() {
  clock_stage_ = Stage::begun;
  bool sound = !doubtful_.contains("clock");
  for (const FileSyntax& file : files_) {
    for (const ClockSyntax& clock : file.clocks) {
      sound &= attempt([&] {
        const Rational rate = steps_per_second(clock);
        if (clock_ != nullptr && steps_per_second_ != rate) {
          reporter_.fail(clock.text, "there is another clock already", clock_->text,
                         "it is given here");
        }
        clock_ = &clock;
        steps_per_second_ = rate;
      });
    }
  }
  clock_stage_ = sound ? Stage::done : Stage::failed;
}

Integer Constants::steps_in(const Expression& time) {
  if (clock_stage_ == Stage::begun) reporter_.fail(time.text, "the clock cannot depend on a time");
  if (clock_stage_ == Stage::failed) throw Abandoned{};
  if (!steps_per_second_) {
    reporter_.fail(time.text, "a time needs a clock; add a line such as 'clock 100 MHz'");
  }
  const Rational steps_per_unit = exactly(time.text, reporter_, [&] {
    return seconds_in(time.spelling).value() * steps_per_second_.value();
  });
  const Rational steps = exactly(
      time.text, reporter_, [&] { return decimal_number(time.mark, reporter_) * steps_per_unit; });
  if (steps.denominator() == 1) return steps.numerator();
  const auto described = [&](Integer count) {
    return fmt::format("{} ({:.10g} {})", count,
                       static_cast<double>(count) / steps_per_unit.nearest_double(), time.spelling);
  };
  const Integer below = steps.numerator() / steps.denominator();
  reporter_.fail(time.text,
                 fmt::format("{} {} is no whole number of steps at {}; the nearest are {} and {}. "
                             "Round a dead time up, and a deadline down",
                             time.mark, time.spelling, printable(clock_->text), described(below),
                             described(below + 1)));
}

}  // namespace shieldsynth::language

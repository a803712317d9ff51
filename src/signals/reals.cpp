#include "shieldsynth/signals/reals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

using Shape = RealForm::Shape;

double double_in(const Bits& bits) { return std::bit_cast<double>(bits.word()); }
Bits bits_of_double(double number) { return std::bit_cast<std::uint64_t>(number); }

std::int64_t integer_in(const SignalType& type, const Bits& code) {
  return static_cast<std::int64_t>(code.integer(type.width(), type.is_signed()));
}

/// `volatile` keeps the compiler from fusing two operations into one that rounds once.
double value_of_sum(const RealSum& sum, std::span<const double> numbers) {
  volatile double total = 0;
  for (const auto& [place, factor] : sum.terms) {
    const volatile double product = factor * numbers[place];
    total = total + product;
  }
  total = total + sum.constant;
  return total;
}

double number_of_steps(const Rational& step, std::int64_t steps) {
  return static_cast<double>(steps * step.numerator()) / static_cast<double>(step.denominator());
}

const RealCase& case_with_code(const RealForm& form, std::int64_t code) {
  return *std::prev(std::ranges::upper_bound(form.cases, code, {}, &RealCase::first_code));
}

double example_of_output(const RealForm& form, std::int64_t code) {
  if (code == form.nan_code) return std::nan("");
  const RealCase& own = case_with_code(form, code);
  if (&own == &form.cases.front()) return std::min(own.high, std::floor(own.high) - 1);
  if (&own == &form.cases.back()) return std::max(own.low, std::ceil(own.low) + 1);
  return own.low + (own.high - own.low) / 2;
}

const std::vector<double>& example_of_group(const RealForm& form, const Bits& code) {
  return form.examples[std::min<std::size_t>(code.word(), form.examples.size() - 1)];
}

}  // namespace

bool is_cut_into_cases(const SignalType& type) {
  return type.real && (type.real->shape == Shape::input || type.real->shape == Shape::output);
}

bool has_real_ports(std::span<const Signal> signals) {
  return std::ranges::any_of(signals, [](const Signal& one) { return one.type.real != nullptr; });
}

void refuse_reals(std::span<const Signal> signals, std::string_view user) {
  for (const Signal& signal : signals) {
    if (!is_cut_into_cases(signal.type)) continue;
    throw Error(Status::error,
                fmt::format("{} is a 'real', which {} cannot take; give it a range and a step, as "
                            "in '{} {} : {}'",
                            in_quotes(signal.name), user, signal.is_output() ? "output" : "input",
                            printable(signal.name), signal.type.real->as_steps),
                signal.where);
  }
}

std::string spelled_out(const RealForm& form) {
  std::string text = fmt::format("{} {} {}/{} {} {}", static_cast<int>(form.shape), form.from,
                                 form.step.numerator(), form.step.denominator(), form.nan_code,
                                 fmt::join(form.group, "\n"));
  for (const RealTest& test : form.tests) {
    text += fmt::format("({} {} {} {} {} {})", test.left.terms, test.left.constant,
                        test.right.terms, test.right.constant, test.yes, test.no);
  }
  for (const RealCell& cell : form.cells) text += fmt::format("[{} {}]", cell.start, cell.code);
  for (const RealCase& one : form.cases)
    text += fmt::format("<{} {} {}>", one.first_code, one.low, one.high);
  return text;
}

std::string steps_text(const SignalType& type) {
  const Rational& step = type.real->step;
  return fmt::format("{}..{} step {}", (type.low * step).text(), (type.high * step).text(),
                     step.text());
}

std::string number_text(double number) {
  return std::isnan(number) ? "nan" : fmt::format("{}", number);
}

std::string real_text(const SignalType& type, const Bits& code) {
  const RealForm& form = *type.real;
  if (form.shape == Shape::number) return number_text(double_in(code));
  const std::int64_t integer = integer_in(type, code);
  if (form.shape == Shape::steps) return number_text(number_of_steps(form.step, integer));
  if (form.shape == Shape::output) return number_text(example_of_output(form, integer));
  if (form.group.empty()) return "-";
  const std::vector<double>& example = example_of_group(form, code);
  std::string text = number_text(example[0]);
  for (std::size_t i = 1; i < example.size(); ++i)
    text += fmt::format(" with {}={}", form.group[i], number_text(example[i]));
  return text;
}

std::pair<std::int64_t, std::int64_t> code_range(const SignalType& type) {
  const std::int64_t codes = std::int64_t{1} << type.width();
  const std::int64_t least = type.is_signed() ? -codes / 2 : 0;
  return {least, least + codes - 1};
}

std::vector<Signal> as_numbers(std::vector<Signal> signals) {
  const auto form = std::make_shared<const RealForm>(RealForm{.shape = Shape::number});
  for (Signal& signal : signals) {
    if (!signal.type.real) continue;
    signal.type = SignalType::bits(64);
    signal.type.real = form;
  }
  return signals;
}

std::vector<std::size_t> group_of(const RealForm& form, std::span<const Signal> signals) {
  std::vector<std::size_t> places;
  places.reserve(form.group.size());
  for (const std::string& name : form.group) {
    places.push_back(static_cast<std::size_t>(std::ranges::find(signals, name, &Signal::name) -
                                              signals.begin()));
  }
  return places;
}

std::int64_t case_of(std::span<const RealTest> tests, std::span<const double> numbers) {
  int at = tests.empty() ? -1 : 0;
  while (at >= 0) {
    const RealTest& test = tests[static_cast<std::size_t>(at)];
    at = value_of_sum(test.left, numbers) < value_of_sum(test.right, numbers) ? test.yes : test.no;
  }
  return -1 - at;
}

RealPorts::RealPorts(std::vector<Signal> signals)
    : signals_(std::move(signals)), groups_(signals_.size()), numbers_(signals_.size()) {
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    if (signals_[i].type.real) groups_[i] = group_of(*signals_[i].type.real, signals_);
  }
  reset();
}

void RealPorts::reset() {
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    if (signals_[i].type.real) numbers_[i] = signals_[i].type.real->from;
  }
}

Values RealPorts::codes_of(const Values& numbers) {
  lost_input_ = mended_output_ = false;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    if (!signals_[i].type.real) continue;
    const bool is_lost = !signals_[i].is_output() && std::isnan(double_in(numbers[i]));
    lost_input_ |= is_lost;
    if (!is_lost) numbers_[i] = double_in(numbers[i]);
  }
  codes_ = numbers;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    const SignalType& type = signals_[i].type;
    if (!type.real) continue;
    const RealForm& form = *type.real;
    const bool is_nan = std::isnan(numbers_[i]);
    const double number = is_nan ? 0 : numbers_[i];
    std::int64_t code = form.nan_code;
    if (form.shape == Shape::steps) {
      const auto [least, most] = code_range(type);
      const double steps = std::round(number * static_cast<double>(form.step.denominator()) /
                                      static_cast<double>(form.step.numerator()));
      const double fitting =
          std::clamp(steps, static_cast<double>(least), static_cast<double>(most));
      mended_output_ |= signals_[i].is_output() && (is_nan || fitting != steps);
      code = static_cast<std::int64_t>(fitting);
    } else if (form.shape == Shape::input) {
      std::vector<double> group;
      for (const std::size_t member : groups_[i]) group.push_back(numbers_[member]);
      code = case_of(form.tests, group);
    } else if (!is_nan) {
      code = std::prev(std::ranges::upper_bound(form.cells, number, {}, &RealCell::start))->code;
    }
    codes_[i] = type.bits_of(code);
  }
  return codes_;
}

Values RealPorts::sent(const Values& corrected) const {
  Values result = corrected;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    const SignalType& type = signals_[i].type;
    if (!type.real) continue;
    const RealForm& form = *type.real;
    double number = numbers_[i];
    if (form.shape == Shape::steps) {
      number = number_of_steps(form.step, integer_in(type, corrected[i]));
    } else if (form.shape == Shape::output && corrected[i] != codes_[i]) {
      const RealCase& chosen = case_with_code(form, integer_in(type, corrected[i]));
      number = std::clamp(std::isnan(number) ? 0 : number, chosen.low, chosen.high);
    }
    result[i] = bits_of_double(number);
  }
  return result;
}

Values RealPorts::example_of(const Values& codes) const {
  Values result = codes;
  for (std::size_t i = 0; i < signals_.size(); ++i) {
    const SignalType& type = signals_[i].type;
    if (!type.real) continue;
    const RealForm& form = *type.real;
    const std::int64_t code = integer_in(type, codes[i]);
    if (form.shape == Shape::steps) result[i] = bits_of_double(number_of_steps(form.step, code));
    if (form.shape == Shape::output) result[i] = bits_of_double(example_of_output(form, code));
    for (std::size_t place = 0; place < groups_[i].size(); ++place)
      result[groups_[i][place]] = bits_of_double(example_of_group(form, codes[i])[place]);
  }
  return result;
}

}  // namespace shieldsynth

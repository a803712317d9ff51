#include "python_reals.hpp"

#include <fmt/format.h>

#include "c_reals.hpp"

namespace shieldsynth {
namespace {

std::string python_sum(const RealSum& sum, std::span<const std::size_t> group) {
  std::string terms;
  for (const auto& [place, factor] : sum.terms)
    terms += fmt::format("({}, {}), ", group[place], double_literal(factor));
  if (!terms.empty()) terms.resize(terms.size() - (sum.terms.size() == 1 ? 1 : 2));
  return fmt::format("(({}), {})", terms, double_literal(sum.constant));
}

}  // namespace

std::string python_real_signal(std::span<const Signal> signals, std::size_t signal,
                               const std::string& name) {
  const SignalType& type = signals[signal].type;
  const RealForm& form = *type.real;
  if (form.shape == RealForm::Shape::steps) {
    return fmt::format("    _InSteps({}, {}, {}.0, {}.0, {}),\n", name, type.width(),
                       form.step.numerator(), form.step.denominator(), code_range(type).first);
  }
  if (form.shape == RealForm::Shape::input) {
    const std::vector<std::size_t> group = group_of(form, signals);
    std::string text = fmt::format("    _RealInput(\n        {}, {},\n", name, type.width());
    for (const RealTest& test : form.tests) {
      text += fmt::format("        ({}, {}, {}, {}),\n", python_sum(test.left, group),
                          python_sum(test.right, group), test.yes, test.no);
    }
    return text + "    ),\n";
  }
  std::vector<std::string> cells;
  for (const RealCell& cell : std::span(form.cells).subspan(1))
    cells.push_back(fmt::format("({}, {})", double_literal(cell.start), cell.code));
  std::vector<std::string> cases;
  for (const RealCase& one : form.cases) {
    cases.push_back(fmt::format("({}, {}, {})", one.first_code, double_literal(one.low),
                                double_literal(one.high)));
  }
  return fmt::format("    _RealOutput({}, {}, {}, (\n{}    ), (\n{}    )),\n", name, type.width(),
                     form.nan_code, flowed(cells, ", ", 8), flowed(cases, ", ", 8));
}

std::vector<std::string> python_first_numbers(std::span<const Signal> inputs) {
  std::vector<std::string> numbers;
  for (const Signal& input : inputs) {
    if (input.type.real)
      numbers.push_back(fmt::format("_bits_of({})", double_literal(input.type.real->from)));
  }
  return numbers;
}

std::string python_reals_switch(std::size_t outputs, std::span<const Flag> flags) {
  const auto place = [&](std::string_view name) -> std::string {
    for (std::size_t i = 0; i < flags.size(); ++i) {
      if (flags[i].role == Flag::Role::status && flags[i].name == name)
        return std::to_string(outputs + i);
    }
    return "None";
  };
  return fmt::format("_REALS = _Reals(deviating={}, assumption_broken={})\n", place(kDeviating),
                     place(kAssumptionBroken));
}

}  // namespace shieldsynth

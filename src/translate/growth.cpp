#include "shieldsynth/translate/growth.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

void add_growth(const Term& term, Integer delay, Growth& growth) {
  if (term.op == Op::prev) add_names(term, growth.recalled);
  if (term.op == Op::next) delay += term.value;
  if (term.op == Op::until || term.op == Op::once || term.op == Op::held) {
    growth.deadline = std::max(growth.deadline, term.value);
  }
  growth.delay = std::max(growth.delay, delay);
  for (const Term& operand : term.operands) add_growth(operand, delay, growth);
}

}  // namespace

Growth growth_of(const Rule& rule) {
  Growth growth{.flies = std::holds_alternative<Connected>(*rule.body)};
  if (const auto* formula = std::get_if<Term>(rule.body.get())) add_growth(*formula, 0, growth);
  if (const auto* written = std::get_if<WrittenAutomaton>(rule.body.get())) {
    for (const auto& edges : written->edges) {
      for (const auto& edge : edges) {
        if (edge.guard) add_growth(*edge.guard, 0, growth);
      }
    }
  }
  return growth;
}

std::string growth_text(const Growth& growth) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> causes;
  if (growth.delay > 1) causes.emplace_back("a trigger of 'next[n]' takes 2^n states");
  if (growth.deadline > 1) causes.emplace_back("a deadline takes a state for each of its steps");
  if (growth.recalled.size() > kMostNamed) {
    causes.push_back(fmt::format("'prev' takes a state for each joint value of {} signals",
                                 growth.recalled.size()));
  } else if (!growth.recalled.empty()) {
    std::vector<std::string> names;
    for (const std::string_view name : growth.recalled) names.push_back(in_quotes(name));
    causes.push_back(fmt::format("'prev' takes a state for each {}value of {}",
                                 names.size() > 1 ? "joint " : "", fmt::join(names, ", ")));
  }
  return fmt::format("{}", fmt::join(causes, "; "));
}

}  // namespace shieldsynth

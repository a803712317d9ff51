#include "variable_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "shieldsynth/base/graph.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

using VariableNumbers = std::map<std::string_view, std::uint32_t>;

void add_present_reads(const Term& term, const VariableNumbers& numbers,
                       std::vector<std::uint32_t>& reads) {
  if (term.op == Op::prev) return;
  if (const auto found = numbers.find(term.signal); found != numbers.end())
    reads.push_back(found->second);
  for (const Term& operand : term.operands) add_present_reads(operand, numbers, reads);
}

}  // namespace

std::vector<ComputedVariable> in_computing_order(std::vector<ComputedVariable> variables,
                                                 Reporter& reporter) {
  VariableNumbers numbers;
  for (const ComputedVariable& variable : variables)
    numbers.emplace(variable.signal.name, numbers.size());
  std::vector<std::vector<std::uint32_t>> reads(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i)
    add_present_reads(variables[i].value, numbers, reads[i]);
  const Components found =
      strong_components(variables.size(), [&](std::uint32_t i) { return std::span(reads[i]); });

  std::vector<bool> reported(found.count);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const std::uint32_t component = found.component[i];
    const auto back = std::ranges::find(reads[i], component,
                                        [&](std::uint32_t read) { return found.component[read]; });
    if (back == reads[i].end() || reported[component]) continue;
    reported[component] = true;
    const Signal& signal = variables[i].signal;
    const std::string& other = variables[*back].signal.name;
    reporter.report(
        {{Severity::error, signal.where,
          fmt::format(
              "{} depends on its own value in the same step{}; read the last one with 'prev({})'",
              in_quotes(signal.name), *back == i ? "" : ", through " + in_quotes(other),
              printable(other))}});
  }
  std::vector<ComputedVariable> ordered;
  ordered.reserve(variables.size());
  for (const std::uint32_t i : found.post_order) ordered.push_back(std::move(variables[i]));
  return ordered;
}

}  // namespace shieldsynth::language

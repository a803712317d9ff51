#include "stray_demand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::observing {
namespace {

const Signal* signal_named(const Specification& specification, const std::string& name) {
  const auto found = std::ranges::find(specification.signals, name, &Signal::name);
  return found == specification.signals.end() ? nullptr : &*found;
}

struct LinearSum {
  std::map<std::pair<unsigned, std::string>, Integer> factors;  ///< By steps back and signal.
  Integer constant = 0;

  /// False if the term is no such sum.
  bool add(const Term& term, Integer factor, unsigned back) {
    if (term.op == Op::constant) return constant += factor * term.value, true;
    if (term.op == Op::signal) return factors[{back, term.signal}] += factor, true;
    if (term.op == Op::prev) return add(term.operands[0], factor, back + 1);
    if (term.op == Op::scale) return add(term.operands[0], factor * term.value, back);
    return term.op == Op::sum && std::ranges::all_of(term.operands, [&](const Term& operand) {
             return add(operand, factor, back);
           });
  }
};

void append_summand(std::string& text, Integer factor, const std::string& name) {
  const Integer size = factor < 0 ? -factor : factor;
  if (size == 0) return;
  if (factor < 0 || !text.empty()) text += text.empty() ? "-" : factor < 0 ? " - " : " + ";
  if (size != 1 || name.empty()) text += fmt::format("{}{}", size, name.empty() ? "" : " * ");
  text += name;
}

std::optional<std::string> stray_comparison(const Term& comparison,
                                            const Specification& specification) {
  LinearSum sum;
  if (!sum.add(comparison.operands[0], 1, 0) || !sum.add(comparison.operands[1], -1, 0) ||
      sum.factors.size() < 2) {
    return std::nullopt;
  }
  const auto [present, sign] = *sum.factors.begin();
  sum.factors.erase(present);
  const Signal* input = signal_named(specification, present.second);
  if (input == nullptr || input->is_output() || sign * sign != 1) return std::nullopt;
  Integer low = -sign * sum.constant;
  Integer high = low;
  std::string text;
  for (const auto& [read, factor] : sum.factors) {
    const Signal* signal = signal_named(specification, read.second);
    if (signal == nullptr || read.first == present.first) return std::nullopt;
    low += std::min(-sign * factor * signal->type.low, -sign * factor * signal->type.high);
    high += std::max(-sign * factor * signal->type.low, -sign * factor * signal->type.high);
    std::string name = signal->name;
    for (unsigned step = 0; step < read.first; ++step) name = fmt::format("prev({})", name);
    append_summand(text, -sign * factor, name);
  }
  append_summand(text, -sign * sum.constant, "");
  if (low >= input->type.low && high <= input->type.high) return std::nullopt;
  return fmt::format("{} leaves the range {}..{} of {}", in_quotes(text), input->type.low,
                     input->type.high, in_quotes(input->name));
}

/// Notes the latest step at which an input is read, and an output. A variable counts as an output.
void note_latest(const Term& term, Integer step, const Specification& specification,
                 std::map<bool, Integer>& latest) {
  if (term.op == Op::signal) {
    const Signal* signal = signal_named(specification, term.signal);
    Integer& known =
        latest.try_emplace(signal == nullptr || signal->is_output(), step).first->second;
    known = std::max(known, step);
  }
  if (term.op == Op::prev) --step;
  if (term.op == Op::next || term.op == Op::until) step += term.value;
  for (const Term& operand : term.operands) note_latest(operand, step, specification, latest);
}

}  // namespace

std::optional<std::string> stray_demand(const Term& formula, const Specification& specification) {
  if (formula.op == Op::equal || formula.op == Op::less)
    return stray_comparison(formula, specification);
  for (const Term& operand : formula.operands) {
    if (auto found = stray_demand(operand, specification)) return found;
  }
  return std::nullopt;
}

bool reads_only_earlier_outputs(const Term& formula, const Specification& specification) {
  std::map<bool, Integer> latest;
  note_latest(formula, 0, specification, latest);
  return latest.size() == 2 && latest[true] < latest[false];
}

}  // namespace shieldsynth::observing

#include "shieldsynth/check/refutation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

std::string fault_text(const Refutation& refutation, const ProofOptions& options) {
  if (!refutation.fault.empty()) return refutation.fault;
  if (refutation.property == Property::transparency) {
    return "the shield changes the design's output, though the design has given no wrong one";
  }
  if (refutation.property == Property::recovery) {
    return fmt::format(
        "the shield changes the design's output, though the {} allowed after its only misstep {} "
        "over",
        counted(options.max_k.value_or(0), "step"), options.max_k == 1U ? "is" : "are");
  }
  std::vector<std::string> names;
  names.reserve(refutation.rules.size());
  for (const std::string& rule : refutation.rules) names.push_back(in_quotes(rule));
  const char* after =
      refutation.property == Property::fallback ? "with an assumption broken, " : "";
  if (refutation.breaks_at_once) {
    return fmt::format("{}the shield's output breaks the rule{} {}", after,
                       names.size() == 1 ? "" : "s", listed(names));
  }
  return fmt::format("{}the shield's output lets the environment force a breach of {} {}", after,
                     names.size() == 1 ? "the rule" : "one of the rules", listed(names));
}

}  // namespace

std::string_view property_name(Property property) {
  constexpr std::array kNames{"correctness", "transparency", "fallback", "recovery", "status",
                              "latch",       "steering",     "reset",    "goal"};
  return kNames.at(static_cast<std::size_t>(property));
}

std::string refutation_text(const Refutation& refutation, const ProofOptions& options) {
  if (refutation.loop_start) {
    return fmt::format("the goal {} is not met again, if {} for ever",
                       in_quotes(refutation.rules.at(0)),
                       loop_text(*refutation.loop_start, refutation.cycles.size()));
  }
  return fmt::format("{} fails in step {}: {}", property_name(refutation.property),
                     refutation.cycles.size(), fault_text(refutation, options));
}

Trace refutation_trace(const Refutation& refutation, const Specification& specification,
                       const Candidate& candidate, const PortOptions& options) {
  const std::vector<Signal>& signals = specification.signals;
  std::vector<Values> design;
  std::vector<Values> corrected;
  for (const Cycle& cycle : refutation.cycles) {
    design.push_back(cycle.design);
    corrected.push_back(cycle.corrected);
  }
  Trace trace(signals, design);
  for (std::size_t s = specification.input_count(); s < signals.size(); ++s) {
    trace.add(signals[s].name + options.suffix, signals[s].type, corrected, s);
  }
  for (std::size_t n = 0; n < candidate.netlist.flags.size(); ++n) {
    const FlagNet& flag = candidate.netlist.flags[n];
    if (flag.role != Flag::Role::latch && flag.name != refutation.flag) continue;
    std::vector<Code> values;
    values.reserve(refutation.cycles.size());
    for (const Cycle& cycle : refutation.cycles) values.push_back(cycle.flags[n]);
    trace.add(flag.name, {}, values);
  }
  for (std::size_t n = 0; n < candidate.extras.size(); ++n) {
    const ExtraInput& extra = candidate.extras[n];
    const bool rests_high =
        extra.role == ExtraInput::Role::reset_low || extra.role == ExtraInput::Role::enable;
    std::vector<Code> values;
    values.reserve(refutation.cycles.size());
    for (const Cycle& cycle : refutation.cycles) values.push_back(cycle.extras[n]);
    if (std::ranges::count(values, rests_high ? 0U : 1U) == 0) continue;
    trace.add(extra.name.empty() ? fmt::format("undefined_{}", n) : extra.name, {}, values);
  }
  return trace;
}

}  // namespace shieldsynth

#include "shieldsynth/observe/assumption_flaws.hpp"

#include <fmt/format.h>

#include <numeric>
#include <span>
#include <string>

#include "shieldsynth/base/text.hpp"
#include "stray_demand.hpp"

namespace shieldsynth {
namespace {

std::string flaw_text(AssumptionFlaw flaw, const std::string& subject, const Rule& first,
                      const Specification& specification) {
  const auto* formula = std::get_if<Term>(first.body.get());
  // An output that leaves no legal input for a later step is itself the breach.
  if (flaw == AssumptionFlaw::reads_output &&
      (formula == nullptr || !observing::reads_only_earlier_outputs(*formula, specification))) {
    return fmt::format(
        "a breach of {} can depend on the same step's output, which the "
        "environment has not seen; speak of earlier outputs, with next or prev",
        subject);
  }
  if (const auto stray =
          formula != nullptr ? observing::stray_demand(*formula, specification) : std::nullopt) {
    return fmt::format(
        "{} can leave the environment no legal input, as {}; bound it with min or max, or assume "
        "it only where it fits",
        subject, *stray);
  }
  return fmt::format("after some steps, {} can leave the environment no legal input", subject);
}

}  // namespace

void refuse_flawed(const Specification& specification,
                   const std::function<AssumptionFlaw(const std::vector<std::size_t>&)>& flaw_of) {
  const std::vector<Rule>& assumptions = specification.assumptions;
  std::vector<std::size_t> at_fault(assumptions.size());
  std::iota(at_fault.begin(), at_fault.end(), 0);
  const AssumptionFlaw flaw = flaw_of(at_fault);
  if (flaw == AssumptionFlaw::none) return;
  for (std::size_t dropped = assumptions.size(); dropped-- > 0;) {
    std::vector<std::size_t> fewer = at_fault;
    std::erase(fewer, dropped);
    if (flaw_of(fewer) == flaw) at_fault = fewer;
  }
  std::vector<std::string> names;
  names.reserve(at_fault.size());
  for (const std::size_t index : at_fault) names.push_back(in_quotes(assumptions[index].name));
  const std::string subject =
      fmt::format("the assumption{} {}", names.size() == 1 ? "" : "s", listed(names));
  const Rule& first = assumptions[at_fault[0]];
  Diagnostics diagnostics{
      {Severity::error, first.where, flaw_text(flaw, subject, first, specification)}};
  for (const std::size_t index : std::span(at_fault).subspan(1)) {
    diagnostics.push_back(
        {Severity::note, assumptions[index].where, "together with this assumption"});
  }
  throw Error(Status::error, diagnostics);
}

}  // namespace shieldsynth

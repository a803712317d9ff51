#include "shieldsynth/observe/assumption_flaws.hpp"

#include <fmt/format.h>

#include <numeric>
#include <span>
#include <string>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

void refuse_flawed(const std::vector<Rule>& assumptions,
                   const std::function<AssumptionFlaw(const std::vector<std::size_t>&)>& flaw_of) {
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
  Diagnostics diagnostics{
      {Severity::error, assumptions[at_fault[0]].where,
       flaw == AssumptionFlaw::reads_output
           ? fmt::format("a breach of {} can depend on the same step's output, which the "
                         "environment has not seen; speak of earlier outputs, with next or prev",
                         subject)
           : fmt::format("after some steps, {} can leave the environment no legal input",
                         subject)}};
  for (const std::size_t index : std::span(at_fault).subspan(1)) {
    diagnostics.push_back(
        {Severity::note, assumptions[index].where, "together with this assumption"});
  }
  throw Error(Status::error, diagnostics);
}

}  // namespace shieldsynth

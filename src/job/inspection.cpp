#include "shieldsynth/job/inspection.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "shieldsynth/explain/vacuity.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

/// Says which rules outlast a broken assumption, if there are assumptions.
std::string fallback_sentence(const RuleAutomata& specification, const Automaton& minimal,
                              Report& report) {
  if (specification.assumptions.empty()) return "";
  auto& names = report.fallback.emplace();
  for (const CompiledRule* rule : fallback_of(specification, minimal).rules)
    names.push_back(rule->name);
  return fmt::format("After a broken assumption, a shield still keeps {}.\n",
                     names.empty() ? "no rule" : printable(listed(names)));
}

void inspect(const Job& job, const Context& context, Report& report) {
  const RuleAutomata specification = compile_rules(load_reported(job, context, report), context);
  warn_of_unused_signals(specification, report.diagnostics);
  context.begin_stage("product");
  const Automaton minimal =
      compose(*specification.alphabet, environment_of(specification), all_rules(specification));
  if (minimal.empty()) return report_conflict(specification, report);

  report.states = minimal.size();
  const std::size_t assumptions = specification.assumptions.size();
  report.summary =
      fmt::format("Realizable: {}{}, {}.\n", counted(specification.rules.size(), "rule"),
                  assumptions == 0 ? "" : ", " + counted(assumptions, "assumption"),
                  counted(minimal.size(), "state"));
  report.summary += fallback_sentence(specification, minimal, report);
  if (job.max_k || report.kind == Kind::k_stabilizing) {
    const ExplicitOptions options{
        .kind = report.kind, .max_k = job.max_k, .status_flags = false, .gates = false};
    if (const auto shield = synthesize_reported(specification, options, report)) {
      report.summary += fmt::format("The {} shield has k = {}.\n", kind_name(report.kind),
                                    shield->figures.k.value_or(0));
    }
  }
  context.begin_stage("warnings");
  within_limits("the search for vacuous rules", report,
                [&] { warn_of_vacuity(specification, minimal, report.diagnostics); });
}

}  // namespace

JobResult run_inspection(const Job& job, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] { inspect(job, context, result.report); });
  return result;
}

}  // namespace shieldsynth

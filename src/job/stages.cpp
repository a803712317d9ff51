#include "stages.hpp"

#include <fmt/format.h>

#include "shieldsynth/explain/conflict.hpp"
#include "shieldsynth/explain/no_bound.hpp"

namespace shieldsynth {

RuleAutomata load_reported(const Job& job, const Context& context, Report& report) {
  RuleAutomata specification = compile_rules(
      load_specification(job.specs, job.load, context, report.diagnostics, job.texts), context);
  report.files = specification.source.files;
  report.bits = {specification.alphabet->bit_count(Direction::input),
                 specification.alphabet->bit_count(Direction::output)};
  return specification;
}

void within_limits(std::string_view what, Report& report, const std::function<void()>& work) {
  const auto warn = [&](std::string_view cause) {
    report.diagnostics.push_back(
        {Severity::warning, {}, fmt::format("could not finish {}: {}", what, cause)});
  };
  try {
    work();
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
    warn(error.what());
  } catch (const std::bad_alloc&) {
    warn("memory ran out");
  }
}

void report_conflict(const RuleAutomata& specification, Report& report) {
  specification.alphabet->context().begin_stage("explanation");
  report.status = Status::unrealizable;
  report.summary = "Unrealizable: the rules cannot be kept together.\n";
  within_limits("the explanation", report, [&] {
    const std::vector<const CompiledRule*> conflict = minimal_conflict(specification);
    auto& names = report.conflict.emplace();
    for (const CompiledRule* rule : conflict) names.push_back(rule->name);
    for (const Diagnostic& one : conflict_diagnostics(conflict)) report.diagnostics.push_back(one);
    report.summary = conflict_text(conflict);
    report.summary += play_text(specification, conflict, winning_play(specification, conflict));
  });
}

std::optional<ExplicitShield> synthesize_reported(const RuleAutomata& specification,
                                                  const ExplicitOptions& options, Report& report) {
  ExplicitSynthesis synthesis = synthesize_explicitly(specification, options);
  if (synthesis.status == Status::unrealizable) {
    report_conflict(specification, report);
    return std::nullopt;
  }
  report.status = synthesis.status;
  report.figures = synthesis.figures;
  if (!synthesis.shield) {
    report.summary = no_bound_text(specification, options, synthesis);
    within_limits("the search for another kind", report,
                  [&] { report.summary += alternatives_text(specification, options, synthesis); });
  } else if (!specification.assumptions.empty()) {
    report.fallback = synthesis.shield->fallback;
  }
  return std::move(synthesis.shield);
}

}  // namespace shieldsynth

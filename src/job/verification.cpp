#include "shieldsynth/job/verification.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/check/refutation.hpp"
#include "shieldsynth/coding/compose.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

TraceFormat refutation_format(const OutputRequest& output) {
  if (equal_ignoring_case(output.format, "csv")) return TraceFormat::csv;
  if (equal_ignoring_case(output.format, "vcd")) return TraceFormat::vcd;
  throw Error(Status::error,
              fmt::format("unknown format {}; a refutation is written as .csv or .vcd",
                          in_quotes(output.format)));
}

std::string proof_summary(const RuleAutomata& specification, const Verdict& verdict,
                          const ProofOptions& options) {
  const bool assumes = !specification.assumptions.empty();
  std::string text = fmt::format(
      "Proved, for every design and for all time ({} searched):\n"
      "  {} output is never wrong.\n"
      "  Nothing is changed before the design's first wrong output.\n",
      counted(verdict.states, "state"), assumes ? "While the assumptions hold, the" : "The");
  if (options.max_k) {
    text += fmt::format(
        "  A design that errs once and then behaves plausibly is followed again within {}.\n",
        counted(*options.max_k, "step"));
  }
  if (assumes) {
    text += verdict.fallback.empty()
                ? "  After a broken assumption, no rule can be guaranteed.\n"
                : fmt::format("  After a broken assumption, these rules still hold: {}.\n",
                              printable(listed(verdict.fallback)));
  }
  return text;
}

void verify_file(const Job& job, const std::string& path, const Context& context,
                 JobResult& result) {
  Report& report = result.report;
  check_port_options(job.ports);
  for (const OutputRequest& output : job.outputs) refutation_format(output);
  const RuleAutomata specification = compile_rules(load_reported(job, context, report), context);
  report.files.push_back(path);
  environment_of(specification);  // Only for its message, which names the assumptions at fault.

  const Candidate candidate = load_candidate(path, specification, job.ports, report.diagnostics);
  const ProofOptions options{.max_k = job.max_k};
  const Verdict verdict = prove(specification, candidate, options);
  report.status = verdict.status;
  if (verdict.status == Status::unrealizable) {
    report.conflict = verdict.conflict;
    report.summary = fmt::format("No circuit is a shield: {} cannot be guaranteed.\n",
                                 printable(listed(verdict.conflict)));
    return;
  }
  if (!specification.assumptions.empty()) report.fallback = verdict.fallback;
  if (!verdict.refutation) {
    report.verified = true;
    report.summary = proof_summary(specification, verdict, options);
    return;
  }

  const Refutation& refutation = *verdict.refutation;
  const Trace trace = refutation_trace(refutation, specification, candidate, job.ports);
  report.refutation = {std::string(property_name(refutation.property)), refutation.rules,
                       refutation.cycles.size()};
  report.summary = fmt::format("Refuted: {}.\n\n{}", refutation_text(refutation, options),
                               trace.write(TraceFormat::table));
  for (const OutputRequest& output : job.outputs) {
    result.files.push_back({output.path, trace.write(refutation_format(output))});
  }
}

}  // namespace

JobResult run_verification(const Job& job, const std::string& shield_path, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] { verify_file(job, shield_path, context, result); });
  if (result.report.status != Status::refuted) result.files.clear();
  return result;
}

void verify_built_shield(const Shield& built, const PortOptions& ports, const Context& context,
                         Report& report) {
  const RuleAutomata specification = compile_rules(built.specification, context);
  const Candidate candidate{lower(built.circuit, context)};
  const ProofOptions options{.max_k = built.k};
  const Verdict verdict = prove(specification, candidate, options);
  if (const auto& refutation = verdict.refutation) {
    Diagnostics diagnostics{{Severity::error,
                             {},
                             "a bug in shieldsynth: the checker refutes the shield just built; " +
                                 refutation_text(*refutation, options)}};
    const std::string table =
        refutation_trace(*refutation, specification, candidate, ports).write(TraceFormat::table);
    for (std::string_view rest = table; !rest.empty();) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      diagnostics.push_back({Severity::note, {}, std::string(line)});
      rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    }
    throw Error(Status::internal, diagnostics);
  }
  ensure(verdict.status == Status::ok, "the checker finds a built shield's rules realizable");
  ensure(verdict.fallback == built.fallback, "the checker finds the same fallback rules");
  report.verified = true;
  report.summary += fmt::format("Verified by the independent checker, in {}.\n",
                                counted(verdict.states, "state"));
}

}  // namespace shieldsynth

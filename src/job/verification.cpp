#include "shieldsynth/job/verification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/check/refutation.hpp"
#include "shieldsynth/emit/guarantee.hpp"
#include "shieldsynth/observe/restarts.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

/// The summary shows only the ends of a longer one.
constexpr std::size_t kLongTrace = 200;

TraceFormat refutation_format(const OutputRequest& output) {
  if (equal_ignoring_case(output.format, "csv")) return TraceFormat::csv;
  if (equal_ignoring_case(output.format, "vcd")) return TraceFormat::vcd;
  throw Error(Status::error,
              fmt::format("unknown format {}; a refutation is written as .csv or .vcd",
                          in_quotes(output.format)));
}

std::string method_text(const Verdict& verdict) {
  std::vector<std::string> ways;
  if (verdict.inductions > 0) ways.emplace_back("by induction");
  if (verdict.sweeps > 0) ways.emplace_back("on decision diagrams");
  if (verdict.states > 0) ways.push_back(counted(verdict.states, "state") + " searched");
  return verdict.pieces > 1 ? fmt::format("{} parts, {}", verdict.pieces, listed(ways))
                            : listed(ways);
}

std::string ports_summary(const Specification& specification, const Candidate& candidate) {
  std::vector<std::string> flags;
  std::size_t of_rules = 0;
  for (const FlagNet& flag : candidate.netlist.flags) {
    if (flag.role == Flag::Role::rule) {
      ++of_rules;
    } else {
      flags.push_back(flag.name);
    }
  }
  if (of_rules > 0) flags.push_back("the flags of " + counted(of_rules, "rule"));
  std::string text;
  if (!flags.empty())
    text = fmt::format("  These ports are truthful: {}.\n", printable(listed(flags)));
  const auto has_safe_value = [](const Signal& signal) { return signal.safe.has_value(); };
  if (!specification.preferences.empty() ||
      std::ranges::any_of(specification.signals, has_safe_value)) {
    text += fmt::format(
        "  A preference or a safe value gives way only where it must{}.\n",
        specification.goals.empty() ? "" : ", which is not checked in a part with goals");
  }
  return text;
}

std::string proof_summary(const Specification& specification, const Candidate& candidate,
                          const Verdict& verdict, const ProofOptions& options) {
  const bool assumes = !specification.assumptions.empty();
  std::string text = fmt::format(
      "Proved, for every design and for all time ({}):\n"
      "  {} output is never wrong.\n"
      "  Nothing is changed before the design's first wrong output{}.\n",
      method_text(verdict), assumes ? "While the assumptions hold, the" : "The",
      verdict.pieces > 1 ? " in the same part" : "");
  if (!specification.goals.empty()) {
    text.insert(text.size() - 2, ", unless a goal is overdue");
    text += fmt::format("  {}\n", printable(goal_sentence(specification)));
  }
  if (options.max_k) {
    text += fmt::format(
        "  A design that errs once and then behaves plausibly is followed again within {}{}.\n",
        counted(*options.max_k, "step"), verdict.pieces > 1 ? ", in each part" : "");
  }
  text += ports_summary(specification, candidate);
  if (assumes) {
    text += verdict.fallback.empty()
                ? "  After a broken assumption, no rule can be guaranteed.\n"
                : fmt::format("  After a broken assumption, these rules still hold: {}.\n",
                              printable(listed(verdict.fallback)));
  }
  if (resumes(specification))
    text += "  From each restart that can succeed, all of this holds again.\n";
  return text;
}

void verify_file(const Job& job, const std::string& path, const Context& context,
                 JobResult& result) {
  Report& report = result.report;
  check_port_options(job.ports);
  for (const OutputRequest& output : job.outputs) refutation_format(output);
  const Specification specification = load_reported(job, context, report);
  report.files.push_back(path);
  if (job.max_k && resumes(specification))
    context.refuse(
        "the checker proves no bound on recovery for a shield that resumes; leave out --max-k");

  const Candidate candidate =
      load_candidate(path, specification, job.ports, context, report.diagnostics);
  const ProofOptions options{.max_k = job.max_k,
                             .may_split = job.split.value_or(true),
                             .is_permissive = report.kind == Kind::permissive};
  const Verdict verdict = prove(specification, candidate, options, context);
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
    report.summary = proof_summary(specification, candidate, verdict, options);
    return;
  }

  const Refutation& refutation = *verdict.refutation;
  const Trace trace = refutation_trace(refutation, specification, candidate, job.ports);
  report.refutation = {std::string(property_name(refutation.property)), refutation.rules,
                       refutation.cycles.size(), refutation.loop_start};
  report.summary = fmt::format("Refuted: {}.\n\n{}", refutation_text(refutation, options),
                               refutation.cycles.size() > kLongTrace || refutation.loop_start
                                   ? trace.excerpt()
                                   : trace.write(TraceFormat::table));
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
  const Specification& specification = built.specification;
  const Candidate candidate = candidate_of(built.circuit, context);
  ProofOptions options{.max_k = built.k,
                       .may_split = built.parts.size() > 1 || !built.k,
                       .is_split = built.parts.size() > 1,
                       .is_permissive = built.kind == Kind::permissive};
  // The symbolic engine may settle for fewer fallback rules than can be guaranteed.
  if (resumes(specification) || built.is_pairwise() ||
      std::ranges::count(built.parts, Engine::symbolic, &ShieldPart::engine) > 0)
    options.fallback.emplace(built.fallback.begin(), built.fallback.end());
  const Verdict verdict = prove(specification, candidate, options, context);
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
  report.summary +=
      fmt::format("Verified by the independent checker ({}).\n", method_text(verdict));
  if (verdict.skips_recovery)
    report.summary +=
        resumes(specification)
            ? "  Its k is not checked, as it resumes.\n"
            : "  Its k is not checked, as a latch or an assumption ties its parts together.\n";
}

}  // namespace shieldsynth

#include "attempt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/batch/language_hash.hpp"

namespace shieldsynth {
namespace {

std::string reason_for_no_shield(const Report& report) {
  const auto error = std::ranges::find(report.diagnostics, Severity::error, &Diagnostic::severity);
  const std::string text = error == report.diagnostics.end() ? report.summary : render(*error);
  const std::string line = text.substr(0, text.find('\n'));
  constexpr std::string_view kNoPlace = "shieldsynth: error: ";
  return line.starts_with(kNoPlace) ? line.substr(kNoPlace.size()) : line;
}

JobOutcome outcome_of(const Report& report) {
  JobOutcome outcome{.status = report.status,
                     .kind = report.kind,
                     .seconds = std::round(report.seconds * 1e6) / 1e6};
  if (report.status != Status::ok) outcome.message = reason_for_no_shield(report);
  if (report.figures) {
    outcome.states = report.states;
    outcome.k = report.figures->k;
    outcome.l = report.figures->l;
  }
  if (report.circuit) {
    outcome.registers = report.circuit->registers;
    outcome.gates = report.circuit->gates;
  }
  return outcome;
}

/// A limit that the job does not set is its share of the machine, which may be larger next time.
bool is_lasting(const BatchJob& job, const Report& report) {
  if (report.status != Status::limit) return report.status != Status::internal;
  return job.limits.bytes || (job.limits.seconds && report.seconds >= *job.limits.seconds);
}

Attempt attempt_with(const BatchJob& job, const Report& report, std::vector<OutputFile> files) {
  files.push_back({std::string(kReportJson), report_json(report)});
  Record record{.options = options_digest(job),
                .limits = limits_text(job),
                .lasting = is_lasting(job, report),
                .outcome = outcome_of(report)};
  for (const OutputFile& file : files) record.outputs[file.path] = digest_of(file.content);
  return {std::move(record), std::move(files)};
}

Error cause_of_death(const Limits& limits, const ChildEnd& end) {
  switch (end.cause) {
    case ChildEnd::Cause::out_of_time:
      return {Status::limit,
              fmt::format("stopped: the time limit of {:g} s ran out", limits.seconds.value_or(0))};
    case ChildEnd::Cause::out_of_memory:
      return {Status::limit, fmt::format("stopped: the memory limit of {} ran out",
                                         format_bytes(limits.bytes.value_or(0)))};
    case ChildEnd::Cause::killed:
      return {Status::limit, fmt::format("the job was killed by signal {}, perhaps because the "
                                         "machine ran out of memory",
                                         end.signal)};
    default:
      return {Status::internal, fmt::format("a bug in shieldsynth: the job crashed ({})",
                                            end.signal == 0 ? "it exited" : strsignal(end.signal))};
  }
}

}  // namespace

std::vector<std::string> work_in_child(const std::filesystem::path& folder, const BatchJob& job,
                                       const Limits& limits) {
  if (!folder.empty()) std::filesystem::current_path(folder);
  const Context context(limits);
  context.keep_digests();
  JobResult result = run_job(job.job, context);
  std::string language;
  run_reported(result.report, context, [&] {
    if (!result.shield) return;
    context.begin_stage("fingerprint");
    language = language_hash(*result.shield, context);
  });
  if (result.report.status != Status::ok) result.files.clear();

  Attempt attempt = attempt_with(job, result.report, std::move(result.files));
  attempt.record.inputs = context.inputs();
  attempt.record.outcome.language = language;
  std::vector<std::string> parts = {record_json(attempt.record)};
  for (OutputFile& file : attempt.files) {
    parts.push_back(std::move(file.path));
    parts.push_back(std::move(file.content));
  }
  return parts;
}

Attempt attempt_from(const BatchJob& job, const Limits& limits, ChildEnd end) {
  if (end.cause != ChildEnd::Cause::finished) {
    const Error cause = cause_of_death(limits, end);
    const Report report{.status = cause.status(),
                        .kind = job.job.kind.value_or(Kind::admissible),
                        .diagnostics = cause.diagnostics(),
                        .seconds = end.seconds};
    Attempt attempt = attempt_with(job, report, {});
    attempt.record.lasting = false;  // It could not tell which files it read.
    return attempt;
  }
  Attempt attempt{parse_record({job.name, std::move(end.parts.at(0))}), {}};
  for (std::size_t at = 1; at + 1 < end.parts.size(); at += 2) {
    attempt.files.push_back({std::move(end.parts[at]), std::move(end.parts[at + 1])});
  }
  return attempt;
}

}  // namespace shieldsynth

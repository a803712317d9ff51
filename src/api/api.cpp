#include <array>

#include "shieldsynth/base/version.hpp"
#include "shieldsynth/job/job.hpp"
#include "shieldsynth/shieldsynth.hpp"

namespace shieldsynth::api {
namespace {

// The public enumerations are frozen, so the inner ones are free to differ from them.
shieldsynth::Kind inner(Kind kind) {
  using enum shieldsynth::Kind;
  return std::array{admissible, k_stabilizing, permissive}.at(static_cast<std::size_t>(kind));
}

shieldsynth::Reset inner(Reset reset) {
  using enum shieldsynth::Reset;
  return std::array{sync, async, sync_low, async_low, none}.at(static_cast<std::size_t>(reset));
}

shieldsynth::Overlap inner(Overlap overlap) {
  using enum shieldsynth::Overlap;
  return std::array{refuse, first, last}.at(static_cast<std::size_t>(overlap));
}

JobResult run_request(const Request& request) {
  Job job{.specs = request.files,
          .load = {.defines = request.defines,
                   .overlap = inner(request.overlap),
                   .outputs = request.hoa_outputs},
          .kind = inner(request.kind),
          .max_k = request.max_k,
          .ports = {.module = request.module,
                    .clock = request.clock,
                    .suffix = request.suffix,
                    .reset = inner(request.reset),
                    .enable = request.enable,
                    .status = request.status_ports},
          .verify = request.verify};
  for (const std::string& format : request.formats) job.outputs.push_back({format, format});
  for (const Text& text : request.texts) {
    job.texts.push_back(decode_source(text.name, text.content));
  }
  return run_job(job, Context({request.timeout, request.max_memory, request.threads}));
}

}  // namespace

Result synthesize(const Request& request) {
  JobResult done;
  Report refusal;
  run_reported(refusal, Context(), [&] { done = run_request(request); });
  const Report& report = refusal.status == Status::ok ? done.report : refusal;

  Result result;
  result.status = status_name(report.status);
  if (report.figures) {
    result.states = report.figures->states;
    result.k = report.figures->k;
    result.l = report.figures->l;
  }
  for (OutputFile& file : done.files) result.outputs[file.path] = std::move(file.content);
  result.summary = report.summary;
  for (const Diagnostic& diagnostic : report.diagnostics) result.diagnostics += render(diagnostic);
  result.report = report_json(report);
  return result;
}

std::string version() { return std::string(shieldsynth::version()); }

}  // namespace shieldsynth::api

#include "shieldsynth/job/job.hpp"

#include <fmt/format.h>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/emit/guarantee.hpp"
#include "shieldsynth/job/verification.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

std::string summary_of(const Shield& shield, const Report& report) {
  std::string text =
      fmt::format("Built {} {} shield: {}, {}, {}.\n", shield.kind == Kind::admissible ? "an" : "a",
                  kind_name(shield.kind), counted(shield.figures.states, "state"),
                  counted(report.circuit.value().registers, "register"),
                  counted(report.circuit.value().gates, "gate"));
  for (const std::string& sentence : guarantee(shield)) text += "  " + printable(sentence) + "\n";
  return text;
}

void run_stages(const Job& job, const Context& context, JobResult& result) {
  Report& report = result.report;
  check_port_options(job.ports);
  for (const OutputRequest& output : job.outputs) format_named(output.format);

  result.shield = synthesize_reported(
      load_reported(job, context, report),
      {.kind = job.kind, .max_k = job.max_k, .status_flags = job.ports.status}, report);
  if (!result.shield) return;

  const Shield& shield = *result.shield;
  report.circuit = {shield.netlist.latches.size(), shield.netlist.and_count()};
  report.summary = summary_of(shield, report);
  if (job.verify) verify_built_shield(shield, job.ports, report);

  context.begin_stage("emit");
  for (const OutputRequest& output : job.outputs) {
    result.files.push_back({output.path, format_named(output.format).emit(shield, job.ports)});
  }
}

}  // namespace

JobResult run_job(const Job& job, const Context& context) {
  JobResult result;
  result.report.kind = job.kind;
  run_reported(result.report, context, [&] { run_stages(job, context, result); });
  if (result.report.status != Status::ok) result.files.clear();
  return result;
}

}  // namespace shieldsynth

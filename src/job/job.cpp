#include "shieldsynth/job/job.hpp"

#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/job/verification.hpp"
#include "stages.hpp"
#include "summary.hpp"

namespace shieldsynth {
namespace {

void run_stages(const Job& job, const Context& context, JobResult& result) {
  Report& report = result.report;
  check_port_options(job.ports);
  for (const OutputRequest& output : job.outputs) format_named(output.format);

  const Specification specification = load_reported(job, context, report);
  result.shield = synthesize_reported(specification, options_of(job, report), job, context, report);
  if (!result.shield) return;

  const Shield& shield = *result.shield;
  if (job.measures && !shield.circuit.module.networks.empty()) {
    report.circuit = {shield.circuit.module.register_bits(), std::nullopt};
  } else if (job.measures) {
    context.begin_stage("gates");
    const Netlist netlist = lower(shield.circuit, context);
    report.circuit = {netlist.latches.size(), netlist.and_count()};
  }
  report.summary = summary_of(shield, job, report);
  if (job.verify) verify_built_shield(shield, job.ports, context, report);

  context.begin_stage("emit");
  for (const OutputRequest& output : job.outputs) {
    result.files.push_back(
        {output.path, format_named(output.format).emit(shield, job.ports, context)});
  }
}

}  // namespace

JobResult run_job(const Job& job, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] { run_stages(job, context, result); });
  if (result.report.status != Status::ok) result.files.clear();
  return result;
}

}  // namespace shieldsynth

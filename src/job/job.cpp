#include "shieldsynth/job/job.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/emit/guarantee.hpp"
#include "shieldsynth/job/verification.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

/// A shield can keep its rules by never acting, which is seldom what they were written for.
std::string constant_outputs(const ExplicitShield& shield) {
  const std::vector<Signal>& signals = shield.specification.alphabet->signals();
  std::vector<std::string> names;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    const auto is_constant = [](Literal bit) { return net_of(bit) == 0; };
    if (signals[i].is_output() && std::ranges::all_of(shield.netlist.corrected[i], is_constant)) {
      names.push_back(signals[i].name);
    }
  }
  if (names.empty()) return "";
  return fmt::format("The rules leave {} only one value; 'shieldsynth check' may tell why.\n",
                     printable(listed(names)));
}

std::string lone_harness(const Job& job) {
  const auto writes = [&](std::string_view format) {
    return std::ranges::any_of(job.outputs, [&](const OutputRequest& output) {
      return equal_ignoring_case(output.format, format);
    });
  };
  if (!writes("sv") || writes("v")) return "";
  return "The .sv file holds assertions about the shield. For the shield itself, add -o NAME.v.\n";
}

std::string summary_of(const ExplicitShield& shield, const Report& report) {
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

  std::optional<ExplicitShield> tables = synthesize_reported(
      load_reported(job, context, report),
      {.kind = job.kind, .max_k = job.max_k, .status_flags = job.ports.status}, report);
  if (!tables) return;

  result.shield = whole_shield(std::move(*tables));
  const ExplicitShield& shield = *result.shield->parts[0].tables;
  report.circuit = {shield.netlist.latches.size(), shield.netlist.and_count()};
  report.summary = summary_of(shield, report) + constant_outputs(shield) + lone_harness(job);
  if (job.verify) verify_built_shield(shield, job.ports, report);

  context.begin_stage("emit");
  for (const OutputRequest& output : job.outputs) {
    result.files.push_back(
        {output.path, format_named(output.format).emit(*result.shield, job.ports, context)});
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

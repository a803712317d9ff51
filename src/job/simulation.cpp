#include "shieldsynth/job/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "run_output.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/explain/random_design.hpp"
#include "shieldsynth/trace/vcd_reader.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

/// A shield, and the files that its steps go to.
class Replay {
 public:
  Replay(const ExplicitShield& shield, const Job& job,
         const std::vector<TraceReader::Column>& given)
      : context_(shield.specification.alphabet->context()), simulator_(shield) {
    context_.begin_stage("simulation");
    for (const OutputRequest& output : job.outputs) {
      outputs_.push_back(open_run_output(output, shield, given, job.ports.suffix));
    }
  }

  const SimulatedStep& step(const Letter& letter, CsvReader::Row row) {
    if (simulator_.counts().steps % 256 == 0) context_.check(simulator_.counts().steps);
    const SimulatedStep& step = simulator_.step(letter);
    for (const auto& output : outputs_) output->write(step, row);
    return step;
  }

  void reset() { simulator_.reset(); }

  void finish(JobResult& result) {
    const SimulationCounts& counts = simulator_.counts();
    for (const auto& output : outputs_) result.files.push_back(output->finish(counts));
    result.report.simulation = counts;
    result.report.summary = counts_text(counts) + ".\n";
    if (!counts.assumption_broken_at) return;
    result.report.summary += fmt::format(
        "Step {} broke the assumption{} {}; from there on the shield kept only its fallback "
        "rules.\n",
        *counts.assumption_broken_at, counts.broken_assumptions.size() == 1 ? "" : "s",
        printable(listed(counts.broken_assumptions)));
  }

 private:
  const Context& context_;
  Simulator simulator_;
  std::vector<std::unique_ptr<RunOutput>> outputs_;
};

std::optional<ExplicitShield> shield_to_run(const RuleAutomata& specification, const Job& job,
                                            Report& report) {
  return synthesize_reported(specification,
                             {.kind = report.kind, .max_k = job.max_k, .gates = false}, report);
}

void replay_dump(const RuleAutomata& specification, const Job& job, const std::string& scope,
                 TextStream& stream, JobResult& result) {
  const std::vector<Signal>& signals = specification.alphabet->signals();
  VcdReader dump(stream, signals, job.ports, scope, specification.alphabet->context(),
                 result.report.diagnostics);
  const std::optional<ExplicitShield> shield = shield_to_run(specification, job, result.report);
  if (!shield) return;
  std::vector<TraceReader::Column> columns = {
      {dump.time_unit().empty() ? "time" : "time_" + dump.time_unit()}};
  while (specification.alphabet->find(columns[0].name)) columns[0].name += '_';
  for (const Signal& signal : signals) columns.push_back({signal.name, columns.size() - 1});
  Replay replay(*shield, job, columns);
  Letter letter(signals.size());
  while (const VcdStep* step = dump.next()) {
    if (step->after_reset) replay.reset();
    std::ranges::transform(step->values, letter.begin(),
                           [](const Bits& value) { return static_cast<Code>(value.word()); });
    const std::string_view time = step->time;
    replay.step(letter, {&time, 1});
  }
  replay.finish(result);
}

void replay_trace(const RuleAutomata& specification, const Job& job, const Stimulus& stimulus,
                  JobResult& result) {
  // The header comes first, so that a wrong one does not have to wait for the solver.
  const Context& context = specification.alphabet->context();
  auto stream = stimulus.text ? std::make_unique<TextStream>(*stimulus.text)
                              : std::make_unique<TextStream>(stimulus.trace, context);
  if (is_vcd(stream->peek()))
    return replay_dump(specification, job, stimulus.scope, *stream, result);
  if (!stimulus.scope.empty()) {
    throw Error(Status::error, "--scope is for a VCD, and this trace is none", {stream->name()});
  }
  CsvReader csv(std::move(stream), context);
  TraceReader trace(csv, specification.alphabet->signals());
  const std::optional<ExplicitShield> shield = shield_to_run(specification, job, result.report);
  if (!shield) return;
  Replay replay(*shield, job, trace.columns());
  while (const Letter* letter = trace.next()) replay.step(*letter, csv.row());
  replay.finish(result);
}

void replay_random_design(const RuleAutomata& specification, const Job& job,
                          const Stimulus& stimulus, JobResult& result) {
  const std::optional<ExplicitShield> shield = shield_to_run(specification, job, result.report);
  if (!shield) return;
  std::vector<TraceReader::Column> columns;
  for (const Signal& signal : specification.alphabet->signals()) {
    columns.push_back({signal.name, columns.size()});
  }
  Replay replay(*shield, job, columns);
  RandomDesign design(*shield, stimulus.error_rate, stimulus.seed);
  for (std::uint64_t step = 0; step < stimulus.steps; ++step) {
    design.observe(replay.step(design.next(), {}).answer.corrected);
  }
  replay.finish(result);
}

}  // namespace

JobResult run_simulation(const Job& job, const Stimulus& stimulus, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] {
    check_port_options(job.ports);
    for (const OutputRequest& output : job.outputs) check_run_format(output.format);
    if (stimulus.trace == "-" && std::ranges::count(job.specs, "-") > 0) {
      throw Error(Status::error, "standard input cannot be both the trace and a specification");
    }
    const RuleAutomata specification =
        compile_rules(load_reported(job, context, result.report), context);
    if (stimulus.text) return replay_trace(specification, job, stimulus, result);
    if (stimulus.trace.empty()) return replay_random_design(specification, job, stimulus, result);
    result.report.files.push_back(stimulus.trace);
    replay_trace(specification, job, stimulus, result);
  });
  if (result.report.status != Status::ok) result.files.clear();
  return result;
}

}  // namespace shieldsynth

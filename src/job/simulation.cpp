#include "shieldsynth/job/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "real_run.hpp"
#include "run_output.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/circuit/nan_flag.hpp"
#include "shieldsynth/explain/random_design.hpp"
#include "shieldsynth/trace/vcd_reader.hpp"
#include "stages.hpp"

namespace shieldsynth {
namespace {

std::string restarts_text(const SimulationCounts& counts) {
  const std::vector<std::string>& names = counts.broken_assumptions;
  const std::string first =
      names.empty() ? "The rules could not be kept from where the run began"
                    : fmt::format("Step {} broke the assumption{} {}",
                                  counts.assumption_broken_at.value_or(1),
                                  names.size() == 1 ? "" : "s", printable(listed(names)));
  return fmt::format("{}. In all, {} succeeded and {} failed.\n", first,
                     counted(counts.restarts, "restart"), counts.failed_restarts);
}

std::string steering_text(const SimulationCounts& counts) {
  std::string text;
  if (counts.preferences_missed > 0) {
    text += fmt::format("A preference had to give way in {}.\n",
                        counted(counts.preferences_missed, "step"));
  }
  if (counts.safe_values_missed > 0) {
    text += fmt::format("A safe value had to give way in {}.\n",
                        counted(counts.safe_values_missed, "step"));
  }
  for (const GoalCounts& goal : counts.goals) {
    text += fmt::format("The goal {} waited for at most {}, and was served in {}.\n",
                        printable(goal.name), counted(goal.longest_wait, "step"), goal.served);
  }
  return text;
}

/// A shield, and the files that its steps go to.
class Replay {
 public:
  Replay(const Shield& shield, const Job& job, const std::vector<TraceReader::Column>& given,
         const Context& context)
      : context_(context), simulator_(shield, context) {
    context_.begin_stage("simulation");
    if (has_real_ports(shield.specification.signals)) reals_.emplace(shield);
    for (const OutputRequest& output : job.outputs) {
      shows_numbers_.push_back(reals_ && reals_->shows_numbers(output.format));
      const bool runs_it = equal_ignoring_case(output.format, "html");
      const Shield& shown =
          reals_ && shows_numbers_.back() && !runs_it ? reals_->on_numbers() : shield;
      outputs_.push_back(open_run_output(output, shown, given, job.ports.suffix, context));
    }
  }

  /// Takes the values of `as_numbers`.
  const SimulatedStep& step(const Values& letter, CsvReader::Row row) {
    if (simulator_.counts().steps % 64 == 0) context_.check(simulator_.counts().steps);
    if (reals_) {
      reals_->step(simulator_, letter);
      for (std::size_t i = 0; i < outputs_.size(); ++i)
        outputs_[i]->write(shows_numbers_[i] ? reals_->in_numbers() : reals_->in_codes(), row);
      return reals_->in_codes();
    }
    const SimulatedStep& step = simulator_.step(letter);
    for (const auto& output : outputs_) output->write(step, row);
    return step;
  }

  const SimulatedStep& step_on_codes(const Values& letter, CsvReader::Row row) {
    return reals_ ? step(reals_->ports().example_of(letter), row) : step(letter, row);
  }

  void reset() {
    simulator_.reset();
    if (reals_) reals_->ports().reset();
  }

  void finish(JobResult& result) {
    SimulationCounts counts = simulator_.counts();
    if (reals_) counts.deviations += reals_->mended_steps();
    for (const auto& output : outputs_) result.files.push_back(output->finish(counts));
    result.report.simulation = counts;
    result.report.summary = counts_text(counts) + ".\n" + steering_text(counts);
    if (reals_) result.report.summary += reals_->summary();
    if (!counts.assumption_broken_at) return;
    if (counts.restarts + counts.failed_restarts > 0) {
      result.report.summary += restarts_text(counts);
      return;
    }
    result.report.summary += fmt::format(
        "Step {} broke the assumption{} {}; from there on the shield kept only its fallback "
        "rules.\n",
        *counts.assumption_broken_at, counts.broken_assumptions.size() == 1 ? "" : "s",
        printable(listed(counts.broken_assumptions)));
  }

 private:
  const Context& context_;
  Simulator simulator_;
  std::optional<RealRun> reals_;
  std::vector<std::unique_ptr<RunOutput>> outputs_;
  std::vector<bool> shows_numbers_;
};

class Simulation {
 public:
  Simulation(const Job& job, const Stimulus& stimulus, const Context& context, JobResult& result)
      : job_(job),
        stimulus_(stimulus),
        context_(context),
        result_(result),
        specification_(load_reported(job, context, result.report)) {}

  void replay_trace() {
    // The header comes first, so that a wrong one does not have to wait for the solver.
    auto stream = stimulus_.text ? std::make_unique<TextStream>(*stimulus_.text)
                                 : std::make_unique<TextStream>(stimulus_.trace, context_);
    if (is_vcd(stream->peek())) return replay_dump(*stream);
    if (!stimulus_.scope.empty()) {
      throw Error(Status::error, "--scope is for a VCD, and this trace is none", {stream->name()});
    }
    CsvReader csv(std::move(stream), context_);
    TraceReader trace(csv, as_numbers(specification_.signals));
    const std::optional<Shield> shield = shield_to_run();
    if (!shield) return;
    Replay replay(*shield, job_, trace.columns(), context_);
    while (const Values* letter = trace.next()) replay.step(*letter, csv.row());
    replay.finish(result_);
  }

  void replay_random_design() {
    const std::optional<Shield> shield = shield_to_run();
    if (!shield) return;
    RandomDesign design(*shield, stimulus_.error_rate, stimulus_.seed, context_);
    Replay replay(*shield, job_, signal_columns(), context_);
    for (std::uint64_t step = 0; step < stimulus_.steps; ++step) {
      design.observe(replay.step_on_codes(design.next(), {}));
    }
    replay.finish(result_);
  }

 private:
  std::optional<Shield> shield_to_run() {
    SynthesisOptions options = options_of(job_, result_.report);
    options.status_flags = true;
    std::optional<Shield> shield =
        synthesize_reported(specification_, options, job_, context_, result_.report);
    if (shield)
      shield->circuit = with_flag_for_nan(std::move(shield->circuit), specification_.signals);
    return shield;
  }

  [[nodiscard]] std::vector<TraceReader::Column> signal_columns() const {
    std::vector<TraceReader::Column> columns;
    for (const Signal& signal : specification_.signals)
      columns.push_back({signal.name, columns.size()});
    return columns;
  }

  void replay_dump(TextStream& stream) {
    const std::vector<Signal>& signals = specification_.signals;
    refuse_reals(signals, "a VCD trace");
    VcdReader dump(stream, signals, job_.ports, stimulus_.scope, context_,
                   result_.report.diagnostics);
    const std::optional<Shield> shield = shield_to_run();
    if (!shield) return;
    std::string clock = dump.time_unit().empty() ? "time" : "time_" + dump.time_unit();
    while (std::ranges::count(signals, clock, &Signal::name) > 0) clock += '_';
    std::vector<TraceReader::Column> columns = signal_columns();
    columns.insert(columns.begin(), TraceReader::Column{clock});
    Replay replay(*shield, job_, columns, context_);
    while (const VcdStep* step = dump.next()) {
      if (step->after_reset) replay.reset();
      const std::string_view time = step->time;
      replay.step_on_codes(step->values, {&time, 1});
    }
    replay.finish(result_);
  }

  const Job& job_;
  const Stimulus& stimulus_;
  const Context& context_;
  JobResult& result_;
  Specification specification_;
};

}  // namespace

JobResult run_simulation(const Job& job, const Stimulus& stimulus, const Context& context) {
  JobResult result;
  run_reported(result.report, context, [&] {
    check_port_options(job.ports);
    for (const OutputRequest& output : job.outputs) check_run_format(output.format);
    if (stimulus.trace == "-" && std::ranges::count(job.specs, "-") > 0) {
      throw Error(Status::error, "standard input cannot be both the trace and a specification");
    }
    Simulation simulation(job, stimulus, context, result);
    if (stimulus.text) return simulation.replay_trace();
    if (stimulus.trace.empty()) return simulation.replay_random_design();
    result.report.files.push_back(stimulus.trace);
    simulation.replay_trace();
  });
  if (result.report.status != Status::ok) result.files.clear();
  return result;
}

}  // namespace shieldsynth

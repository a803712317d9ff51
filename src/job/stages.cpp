#include "stages.hpp"

#include <fmt/format.h>

#include "shieldsynth/explain/no_bound.hpp"
#include "shieldsynth/synth/whole.hpp"

namespace shieldsynth {

namespace {

void report_no_bound(const RuleAutomata& automata, const ExplicitOptions& options,
                     const ExplicitSynthesis& found, Report& report) {
  report.status = Status::no_bound;
  report.figures = found.figures;
  report.states = found.figures.states;
  report.summary = no_bound_text(automata, options, found);
  within_limits("the search for another kind", report,
                [&] { report.summary += alternatives_text(automata, options, found); });
}

void report_parts(const Shield& shield, Report& report) {
  report.parts.clear();
  Figures& all = report.figures.emplace(Figures{.k = shield.k, .l = shield.l});
  for (const ShieldPart& part : shield.parts) {
    Report::Part one = described(part.specification, part.engine);
    if (part.figures) {
      const Figures& figures = *part.figures;
      one.states = figures.states;
      one.k = figures.k;
      one.l = figures.l;
      all.monitor_states += figures.monitor_states;
      all.positions += figures.positions;
    }
    if (!one.outputs.empty() || !one.rules.empty() || !one.goals.empty())
      report.parts.push_back(std::move(one));
  }
  if (shield.parts.size() == 1 && shield.parts[0].tables)
    report.states = shield.parts[0].tables->figures.states;
}

}  // namespace

Specification load_reported(const Job& job, const Context& context, Report& report) {
  report.kind = job.kind.value_or(Kind::admissible);
  LoadOptions options = job.load;
  options.clock = job.ports.clock;
  Specification specification =
      load_specification(job.specs, options, context, report.diagnostics, job.texts);
  report.kind = job.kind.value_or(specification.kind.value_or(Kind::admissible));
  report.files = specification.files;
  check_kind(specification, report.kind);
  report.bits = {specification.bit_count(Direction::input),
                 specification.bit_count(Direction::output)};
  return specification;
}

SynthesisOptions options_of(const Job& job, const Report& report) {
  return {.kind = report.kind,
          .max_k = job.max_k,
          .split = job.split,
          .engine = job.engine,
          .status_flags = job.ports.status,
          .rule_flags = job.ports.rule_flags};
}

Report::Part described(const Specification& part, Engine engine) {
  Report::Part one{.engine = engine};
  for (const Signal& signal : std::span(part.signals).subspan(part.input_count()))
    one.outputs.push_back(signal.name);
  for (const Rule& rule : part.rules) one.rules.push_back(rule.name);
  for (const Goal& goal : part.goals) one.goals.push_back(goal.name);
  return one;
}

std::optional<Shield> synthesize_reported(const Specification& specification,
                                          const SynthesisOptions& options, const Job& job,
                                          const Context& context, Report& report) {
  Synthesis synthesis = synthesize(specification, options, context);
  if (const auto& failed = synthesis.failed) {
    if (synthesis.status == Status::no_bound) {
      report_no_bound(failed->automata.value(), {.kind = options.kind, .max_k = options.max_k},
                      failed->found, report);
    } else {
      report_conflict(*failed, options.engine, context, report);
    }
    return std::nullopt;
  }
  const Shield& shield = synthesis.shield.value();
  report_parts(shield, report);
  for (const ShieldPart& part : shield.parts)
    check_promises(part.specification, options.engine, context, report);
  if (!specification.assumptions.empty()) report.fallback = shield.fallback;
  if (job.measures && !report.states) {
    within_limits("the count of the states", report, [&] {
      context.begin_stage("states");
      report.states = whole_states(shield, context);
    });
  }
  return std::move(synthesis.shield);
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

}  // namespace shieldsynth

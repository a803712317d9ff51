#include "shieldsynth/job/report.hpp"

#include <nlohmann/json.hpp>

#include "shieldsynth/base/version.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::ordered_json;

Json number_or_null(std::optional<std::size_t> value) { return value ? Json(*value) : Json(); }

Json diagnostic_json(const Diagnostic& diagnostic) {
  const Location& where = diagnostic.where;
  return {{"severity", severity_name(diagnostic.severity)},
          {"file", where.file.empty() ? Json() : Json(where.file)},
          {"line", where.line == 0 ? Json() : Json(where.line)},
          {"column", where.column == 0 ? Json() : Json(where.column)},
          {"message", diagnostic.message}};
}

}  // namespace

void run_reported(Report& report, const Context& context, const std::function<void()>& work) {
  const auto fail = [&](const Error& error) {
    report.status = error.status();
    report.summary.clear();
    report.diagnostics.insert(report.diagnostics.end(), error.diagnostics().begin(),
                              error.diagnostics().end());
  };
  try {
    work();
  } catch (const Error& error) {
    fail(error);
  } catch (const std::bad_alloc&) {
    fail(Error(Status::limit, "stopped in the " + context.stage() + " stage: memory ran out"));
  } catch (const std::exception& error) {
    fail(Error(Status::internal, std::string("a bug in shieldsynth: ") + error.what()));
  }
  report.stage_seconds = context.stage_seconds();
  report.seconds = context.seconds();
}

std::string report_json(const Report& report) {
  Json json = {{"schema", 1},
               {"version", version()},
               {"status", status_name(report.status)},
               {"kind", kind_name(report.kind)}};
  if (report.bits) {
    json["spec"] = {{"input_bits", report.bits->inputs}, {"output_bits", report.bits->outputs}};
  }
  if (report.states || !report.parts.empty())
    json["spec"]["states"] = number_or_null(report.states);
  if (const auto& figures = report.figures) {
    json["recovery"] = {{"k", number_or_null(figures->k)}, {"l", number_or_null(figures->l)}};
    json["game"] = {{"monitor_states", figures->monitor_states}, {"positions", figures->positions}};
  }
  for (const Report::Part& part : report.parts) {
    json["parts"].push_back({{"outputs", part.outputs},
                             {"rules", part.rules},
                             {"engine", engine_name(part.engine)},
                             {"states", number_or_null(part.states)},
                             {"k", number_or_null(part.k)},
                             {"l", number_or_null(part.l)}});
    if (!part.goals.empty()) json["parts"].back()["goals"] = part.goals;
  }
  if (report.circuit) {
    json["circuit"] = {{"registers", report.circuit->registers}};
    if (const auto gates = report.circuit->gates) json["circuit"]["gates"] = *gates;
  }
  if (report.fallback) json["fallback"] = *report.fallback;
  if (report.conflict) json["conflict"] = *report.conflict;
  if (const auto& failure = report.refutation) {
    json["refutation"] = {
        {"property", failure->property}, {"rules", failure->rules}, {"steps", failure->steps}};
    if (failure->loop_start) json["refutation"]["loop_from"] = *failure->loop_start + 1;
  }
  if (const auto& counts = report.simulation) {
    json["simulation"] = {{"steps", counts->steps},
                          {"missteps", counts->missteps},
                          {"deviations", counts->deviations},
                          {"longest_recovery", counts->longest_recovery}};
    if (counts->preferences_missed > 0)
      json["simulation"]["preferences_missed"] = counts->preferences_missed;
    if (counts->safe_values_missed > 0)
      json["simulation"]["safe_values_missed"] = counts->safe_values_missed;
    if (const auto step = counts->assumption_broken_at)
      json["simulation"]["assumption_broken_at"] = *step;
    for (const GoalCounts& goal : counts->goals) {
      json["simulation"]["goals"].push_back(
          {{"name", goal.name}, {"longest_wait", goal.longest_wait}, {"served", goal.served}});
    }
  }
  if (report.verified) json["verified"] = true;
  json["seconds"] = {{"total", report.seconds}};
  for (const auto& [stage, seconds] : report.stage_seconds) json["seconds"][stage] = seconds;
  json["diagnostics"] = Json::array();
  for (const Diagnostic& diagnostic : report.diagnostics) {
    json["diagnostics"].push_back(diagnostic_json(diagnostic));
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace shieldsynth

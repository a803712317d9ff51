#include "shieldsynth/batch/baseline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "json_tree.hpp"

namespace shieldsynth {
namespace {

JobOutcome parse_baseline_entry(const JsonValue& entry) {
  const std::vector<std::string> keys = {"status", "states", "k", "l", "language"};
  for (const JsonValue& member : entry.members()) {
    if (std::ranges::count(keys, member.key()) == 0) member.refuse_key(keys);
  }
  JobOutcome job{.name = entry.key(), .status = entry.at("status").status()};
  if (job.status != Status::ok) return job;
  job.states = entry.at("states").figure();
  job.k = entry.at("k").figure();
  job.l = entry.at("l").figure();
  job.language = entry.at("language").string();
  return job;
}

}  // namespace

Baseline parse_baseline(const Source& source) {
  const JsonValue root = JsonValue::parse(source);
  root.check_schema();
  for (const JsonValue& member : root.members()) {
    if (member.key() != "schema" && member.key() != "jobs") member.refuse_key({"schema", "jobs"});
  }
  Baseline baseline;
  for (const JsonValue& entry : root.at("jobs").members()) {
    baseline.emplace(entry.key(), parse_baseline_entry(entry));
  }
  return baseline;
}

std::string baseline_json(const std::vector<JobOutcome>& jobs) {
  std::map<std::string_view, const JobOutcome*> by_name;
  for (const JobOutcome& job : jobs) by_name.emplace(job.name, &job);
  std::string lines;
  for (const auto& [name, job] : by_name) {
    lines += fmt::format(R"({}    {}: {{"status": "{}")", lines.empty() ? "" : ",\n",
                         json_string(name), status_text(*job));
    if (job->status == Status::ok) {
      lines += fmt::format(R"(, "states": {}, "k": {}, "l": {}, "language": "{}")",
                           figure_text(job->states), figure_text(job->k), figure_text(job->l),
                           job->language);
    }
    lines += '}';
  }
  return fmt::format("{{\n  \"schema\": 1,\n  \"jobs\": {{\n{}\n  }}\n}}\n", lines);
}

void compare_with_baseline(const JobOutcome& before, JobOutcome& now) {
  if (now.status != before.status) {
    now.problems.push_back(
        fmt::format("status changed from {} to {}", status_text(before), status_text(now)));
    return;
  }
  if (now.status != Status::ok) return;
  if (now.language != before.language) {
    now.problems.push_back(fmt::format("language changed (states: {} before, {} now)",
                                       figure_text(before.states), figure_text(now.states)));
  }
  // Null is no bound at all, so it is worse than any number.
  const auto compare = [&](const char* name, Figure then, Figure got) {
    if (got.value_or(UINT64_MAX) <= then.value_or(UINT64_MAX)) return;
    now.problems.push_back(
        fmt::format("{} got worse, from {} to {}", name, figure_text(then), figure_text(got)));
  };
  compare("k", before.k, now.k);
  compare("l", before.l, now.l);
}

}  // namespace shieldsynth

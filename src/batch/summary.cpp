#include "shieldsynth/batch/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <nlohmann/json.hpp>

#include "shieldsynth/base/csv.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/base/version.hpp"

namespace shieldsynth {
namespace {

constexpr std::string_view kGoneProblem = "it is in the baseline, but missing from the manifest";

std::string figure_or(const Figure& figure, const char* none) {
  return figure ? std::to_string(*figure) : none;
}

std::string problems_text(const JobOutcome& job) {
  return fmt::format("{}", fmt::join(job.problems, "; "));
}

/// The jobs, and after them one that is missing for each that is gone.
std::vector<JobOutcome> with_gone_jobs(const BatchOutcome& batch) {
  std::vector<JobOutcome> jobs = batch.jobs;
  for (const std::string& name : batch.gone) {
    jobs.push_back({.name = name, .problems = {std::string(kGoneProblem)}});
  }
  return jobs;
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  // A message may quote bytes that are not UTF-8.
  const bool valid = is_utf8(text);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const std::string_view three = text.substr(at, 3);
    if (three == "\uFFFE" || three == "\uFFFF") {
      escaped += '?';
      at += 2;
    } else if (std::string_view("<>&\"'\t\n\r").find(text[at]) != std::string_view::npos) {
      escaped += fmt::format("&#{};", unsigned{byte});
    } else {
      escaped += byte < ' ' || (byte > '~' && !valid) ? '?' : text[at];
    }
  }
  return escaped;
}

}  // namespace

std::string summary_table(const BatchOutcome& batch) {
  constexpr std::size_t kWidestName = 48;
  const std::vector<JobOutcome> jobs = with_gone_jobs(batch);
  std::size_t width = 3;
  for (const JobOutcome& job : jobs) width = std::max(width, character_count(job.name));
  std::string table;
  const auto add_row = [&](const auto&... cells) {
    table += fmt::format("{1:<{0}}  {2:<12} {3:>7} {4:>4} {5:>4} {6:>8}  {7}\n",
                         std::min(width, kWidestName), cells...);
  };
  add_row("job", "status", "states", "k", "l", "seconds", "result");
  for (const JobOutcome& job : jobs) {
    add_row(printable(job.name), status_text(job), figure_or(job.states, "-"),
            figure_or(job.k, "-"), figure_or(job.l, "-"), fmt::format("{:.3f}", job.seconds),
            job.problems.empty() ? "as expected" : "FAILED: " + printable(problems_text(job)));
  }
  const auto ran = [](const JobOutcome& job) { return job.status && !job.reused; };
  return table + fmt::format("{}: {} as expected, {} failed ({} run, {} unchanged).\n",
                             counted(jobs.size(), "job"), jobs.size() - batch.failures(),
                             batch.failures(), std::ranges::count_if(jobs, ran),
                             std::ranges::count(jobs, true, &JobOutcome::reused));
}

std::string summary_json(const BatchOutcome& batch) {
  using Json = nlohmann::ordered_json;
  const auto number = [](const Figure& figure) { return figure ? Json(*figure) : Json(); };
  const auto text = [](const std::string& value) { return value.empty() ? Json() : Json(value); };
  Json jobs = Json::array();
  for (const JobOutcome& job : batch.jobs) {
    jobs.push_back({{"name", job.name},
                    {"status", status_text(job)},
                    {"as_expected", job.problems.empty()},
                    {"kind", kind_name(job.kind)},
                    {"states", number(job.states)},
                    {"k", number(job.k)},
                    {"l", number(job.l)},
                    {"registers", number(job.registers)},
                    {"gates", number(job.gates)},
                    {"language", text(job.language)},
                    {"seconds", job.seconds},
                    {"problems", job.problems},
                    {"message", text(job.message)}});
  }
  const Json json = {{"schema", 1},
                     {"version", version()},
                     {"status", status_name(batch.status())},
                     {"failures", batch.failures()},
                     {"missing_shards", batch.missing_shards},
                     {"gone", batch.gone},
                     {"jobs", std::move(jobs)}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string summary_csv(const BatchOutcome& batch) {
  std::string csv =
      "name,status,as_expected,kind,states,k,l,registers,gates,language,seconds,problems,message\n";
  for (const JobOutcome& job : batch.jobs) {
    csv += csv_line(std::vector<std::string>{
        job.name, std::string(status_text(job)), job.problems.empty() ? "true" : "false",
        std::string(kind_name(job.kind)), figure_or(job.states, ""), figure_or(job.k, ""),
        figure_or(job.l, ""), figure_or(job.registers, ""), figure_or(job.gates, ""), job.language,
        fmt::format("{:.3f}", job.seconds), problems_text(job), job.message});
  }
  return csv;
}

std::string junit_xml(const BatchOutcome& batch) {
  const std::vector<JobOutcome> jobs = with_gone_jobs(batch);
  const std::string suite = xml_text(batch.manifest);
  std::string cases;
  double seconds = 0;
  for (const JobOutcome& job : jobs) {
    seconds += job.seconds;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", suite,
                         xml_text(job.name), job.seconds);
    if (job.problems.empty()) {
      cases += "/>\n";
      continue;
    }
    const std::string problems = xml_text(problems_text(job));
    cases += fmt::format(
        ">\n      <failure type=\"{}\" message=\"{}\">{}\n{}</failure>\n    </testcase>\n",
        status_text(job), problems, problems, xml_text(job.message));
  }
  const std::string counts = fmt::format(R"(tests="{}" failures="{}" errors="0" time="{:.3f}")",
                                         jobs.size(), batch.failures(), seconds);
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="shieldsynth" {0}>
  <testsuite name="{1}" {0} skipped="0">
{2}  </testsuite>
</testsuites>
)",
                     counts, suite, cases);
}

}  // namespace shieldsynth

#include "jobs.hpp"
#include "support/catch.hpp"

namespace shieldsynth {
namespace {

constexpr const char* kTwoRests =
    "output x, y\nrule rest_x: always x -> next !x\nrule rest_y: always y -> next throughout[1] "
    "!y\n";

TEST_CASE("The report has the parts, and the states of the whole whether it is split or not") {
  Job job = test::job_for({kTwoRests});
  const nlohmann::json whole = test::json_of(run_job(job, Context()).report);
  CHECK(whole["spec"]["states"] == 6);
  CHECK(whole["parts"].size() == 1);

  job.split = true;
  const Report report = run_job(job, Context()).report;
  const nlohmann::json split = test::json_of(report);
  CHECK(split["spec"]["states"] == 6);
  CHECK(split["parts"][0]["states"] == 2);
  CHECK(split["parts"][1]["states"] == 3);
  CHECK_CONTAINS(report.summary, "It has 2 parts:\n  x: rest_x, explicit engine, 2 states");
}

TEST_CASE("A job whose report is not read counts neither gates nor the states of the whole") {
  Job job = test::job_for({kTwoRests});
  job.split = true;
  job.measures = false;
  const Report report = run_job(job, Context()).report;
  CHECK(report.status == Status::ok);
  CHECK_FALSE(report.states);
  CHECK_FALSE(report.circuit);
}

TEST_CASE("A failed job has a status and a reason, and no files") {
  Job job = test::job_for({kTwoRests, "rule up: always y\n"});
  job.outputs = {{"s.v", "v"}};
  const JobResult result = run_job(job, Context());
  CHECK(result.files.empty());
  const nlohmann::json json = test::json_of(result.report);
  CHECK(json["status"] == "unrealizable");
  CHECK(json["conflict"] == nlohmann::json{"rest_y", "up"});
}

}  // namespace
}  // namespace shieldsynth

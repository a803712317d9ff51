#include "shieldsynth/job/simulation.hpp"

#include "jobs.hpp"
#include "support/catch.hpp"

namespace shieldsynth {
namespace {

JobResult simulated(Job job, const std::string& trace, const std::string& format = "csv") {
  job.outputs = {{"", format}};
  JobResult result = run_simulation(job, {.text = Source{"trace", trace}}, Context());
  INFO(test::messages_of(result.report));
  REQUIRE(result.report.status == Status::ok);
  return result;
}

TEST_CASE("Wide words go through CSV and VCD, in and out") {
  const Job job = test::job_for({R"(kind permissive
input stall
output data : bits[72]
rule hold: always stall -> next stable(data)
)"});
  const std::string trace = "stall,data\n1,4722366482869645213695\n0,0x1\n";
  CHECK(simulated(job, trace).files[0].content ==
        "stall,data,data_safe,deviating,recovering,reason\n"
        "1,0xffffffffffffffffff,0xffffffffffffffffff,0,0,\n"
        "0,0x1,0xffffffffffffffffff,1,1,would break hold\n");
  CHECK_CONTAINS(simulated(job, simulated(job, trace, "vcd").files[0].content).files[0].content,
                 ",0,0x1,0xffffffffffffffffff,1,1,would break hold\n");
}

TEST_CASE("A run has a column for each latch and rule flag, and counts what gave way") {
  Job job = test::job_for({R"(kind permissive
input clear
output run
output alarm safe false
latch fault until clear
rule calm: always run -> next !run
rule ring: always fault -> alarm
)"});
  job.ports.rule_flags = true;
  const std::string trace = "clear,run,alarm\n0,1,0\n0,1,0\n1,0,0\n0,0,0\n";
  const JobResult result = simulated(job, trace);
  CHECK(result.files[0].content ==
        "clear,run,alarm,run_safe,alarm_safe,fault,deviating,recovering,reason,breaks_calm,"
        "breaks_ring\n"
        "0,1,0,1,0,0,0,0,,0,0\n"
        "0,1,0,0,0,0,1,1,would break calm,1,0\n"
        "1,0,0,0,1,1,1,1,\"would break ring; the safe value of alarm had to give way\",0,1\n"
        "0,0,0,0,0,0,0,0,,0,0\n");
  CHECK(simulated(job, result.files[0].content).files[0].content == result.files[0].content);
  CHECK_CONTAINS(simulated(job, trace, "txt").files[0].content, "breaks_ring  reason\n");
  CHECK_CONTAINS(result.report.summary, "A safe value had to give way in 1 step.\n");
  CHECK(test::json_of(result.report)["simulation"]["safe_values_missed"] == 1);
}

TEST_CASE("A split shield runs with no product, and one broken assumption is named once") {
  const Job job = test::job_for(
      {test::bridges(3), "kind permissive\nassume brief: always trip -> next !trip\n"});
  const JobResult result = simulated(
      job,
      "trip,hi0,lo0,hi1,lo1,hi2,lo2\n0,0,0,0,0,1,0\n0,0,0,0,0,0,0\n1,0,0,0,0,0,0\n1,0,1,0,0,0,0\n");
  CHECK(result.report.parts.size() == 3);
  CHECK_CONTAINS(result.files[0].content, ",would break pulse2,0\n");
  CHECK_CONTAINS(result.files[0].content, ",would break off0,1\n");
  CHECK_CONTAINS(result.report.summary, "Step 4 broke the assumption brief;");
}

TEST_CASE("An input that makes a breach of an assumption certain is the one that breaks it") {
  const Engine engine = GENERATE(Engine::explicit_states, Engine::symbolic);
  const Job job = test::job_for({"kind permissive\ninput a, b\noutput x\nrule r: always a -> x\n"
                                 "assume other: always a -> next !a\n"
                                 "assume doom: always b -> within[2] false\n"},
                                engine);
  CHECK_CONTAINS(simulated(job, "a,b,x\n0,0,0\n0,1,0\n").report.summary,
                 "Step 2 broke the assumption doom;");
}

}  // namespace
}  // namespace shieldsynth

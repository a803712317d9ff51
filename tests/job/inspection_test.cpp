#include "shieldsynth/job/inspection.hpp"

#include <algorithm>

#include "jobs.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth {
namespace {

Report checked(const std::string& text, Engine engine = Engine::automatic) {
  return run_inspection(test::job_for({text}, engine), Context()).report;
}

TEST_CASE("Check reports each part, and no states where the whole has too many") {
  const Report report = checked(test::bridges(4));
  REQUIRE(report.status == Status::ok);
  CHECK(report.summary.starts_with("Realizable: 16 rules.\n"));
  const nlohmann::json json = test::json_of(report);
  CHECK(json["spec"]["states"].is_null());
  REQUIRE(json["parts"].size() == 4);
  CHECK(json["parts"][3] == nlohmann::json::parse(R"({"outputs": ["hi3", "lo3"],
      "rules": ["shoot3", "off3", "dead3", "pulse3"], "engine": "symbolic", "states": null,
      "k": null, "l": null})"));
}

TEST_CASE("Check by parts, on either engine, agrees with the product of all rules") {
  int realizable = 0;
  int unrealizable = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    INFO("seed " << seed);
    Job job = test::job_for(test::random_language_spec(seed), Engine::explicit_states);
    job.split = false;
    const Report whole = run_inspection(job, Context()).report;
    realizable += whole.status == Status::ok ? 1 : 0;
    unrealizable += whole.status == Status::unrealizable ? 1 : 0;
    job.split.reset();
    for (const Engine engine : {Engine::automatic, Engine::symbolic}) {
      job.engine = engine;
      const Report report = run_inspection(job, Context()).report;
      INFO(report.summary << test::messages_of(report));
      REQUIRE(report.status == whole.status);
      CHECK(report.states == whole.states);
      CHECK(report.fallback == whole.fallback);
      CHECK(report.conflict.has_value() == whole.conflict.has_value());
    }
  }
  CHECK(realizable > 20);
  CHECK(unrealizable > 2);
}

TEST_CASE("Alike parts get their warnings and fallback rules in their own names") {
  const Engine engine = GENERATE(Engine::explicit_states, Engine::symbolic);
  const Report report = checked(R"(input a, b, spare
output x, y
assume rare_a: always a -> next !a
assume rare_b: always b -> next !b
rule copy_x: always a -> x
rule rest_x: always x -> next !x
rule late_x: always a -> within[2] x
rule copy_y: always b -> y
rule rest_y: always y -> next !y
rule late_y: always b -> within[2] y
)",
                                engine);
  CHECK(test::messages_of(report) ==
        "the input 'spare' is unused: no rule or assumption depends on it\n"
        "rule 'late_x' never restricts anything: it follows from copy_x\n"
        "rule 'late_y' never restricts anything: it follows from copy_y\n");
  CHECK_CONTAINS(report.summary, "still keeps copy_x, late_x, copy_y and late_y.");
}

TEST_CASE("The rules that the search for vacuity leaves unchecked are named") {
  const Report report = checked(R"(input a
output x, y
var n : 0..1000000 from 0 = prev(n) + (a && x)
rule plain: always y -> x
rule deep: always n == 999999 -> y
)",
                                Engine::symbolic);
  CHECK(report.status == Status::ok);
  CHECK_CONTAINS(test::messages_of(report), "leaves 'deep' unchecked");
}

TEST_CASE("A signal that only a latch or a preference reads is not unused") {
  const Report report = checked(
      "input clear, hint\noutput a, b\nlatch down until clear\n"
      "rule r: always down -> a != b\nprefer p: hint -> a\n");
  CHECK(report.status == Status::ok);
  CHECK(test::messages_of(report).empty());
}

TEST_CASE("A play of millions of steps is shown in a few lines, by check and by a synthesis") {
  const std::string text =
      "kind permissive\ninput a\noutput b\noutput q : bits[80]\nrule flat: always stable(q)\n"
      "rule soon: always a -> within[5000000] b\nrule no: never b\n";
  const Report report = checked(text);
  CHECK(report.status == Status::unrealizable);
  CHECK(report.conflict == std::vector<std::string>{"soon", "no"});
  CHECK_CONTAINS(report.summary,
                 "      ...  the same up to step 5000000\n  5000001  1  ?  <- no output is left\n");
  CHECK_CONTAINS(report.summary, "In step 5000001 every output breaks a rule");
  CHECK(run_job(test::job_for({text}), Context()).report.summary == report.summary);
}

TEST_CASE("The range of a variable can be the conflict") {
  const Engine engine = GENERATE(Engine::explicit_states, Engine::symbolic);
  const Report report = checked(
      "input a\noutput b\nvar n : 0..3 from 0 = a ? prev(n) + 1 : 0\nrule r: always a -> b\n",
      engine);
  CHECK(report.conflict == std::vector<std::string>{"n_valid"});
  CHECK_CONTAINS(report.summary, "In step 4 every output breaks a rule:\n  n_valid allows none");
}

TEST_CASE("Check says that a safe half-bridge can keep a switch on, and never turns one on") {
  const std::string summary = checked(test::bridges(2, "safe false")).summary;
  CHECK_CONTAINS(summary, R"(
The shield can keep hi0 on against the design, but never turns it on:

  step  trip  hi0  lo0  hi0_safe
     1  0     1    0    1
     2  0     0    0    1

The same holds for hi1.
)");
  CHECK_CONTAINS(summary, "changes lo0 and lo1 only towards their safe values.");
  CHECK_CONTAINS(checked("input a\noutput b safe false\nrule r: always a -> b\n").summary,
                 "The shield can turn b on against the design");
}

TEST_CASE("Check shows the tie that turns up into down, until there is a safe value") {
  const std::string hoist = "input top\nrule r: always top -> m != up\noutput m : {up, down, stop}";
  CHECK_CONTAINS(checked(hoist + "\n").summary, "the shield may send m = down, or m = stop.");
  CHECK(checked(hoist + " safe stop\n").summary ==
        "Realizable: 2 rules, 1 state.\n\nThe shield changes m only towards its safe value.\n");
}

}  // namespace
}  // namespace shieldsynth

// The harness of assertions, simulated in Icarus and proved by the commands of docs/verify.md.
#include "shieldsynth/emit/assertions.hpp"

#include "hardware_support.hpp"
#include "shieldsynth/emit/verilog.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

constexpr const char* kBusSignals = R"(
input req0, req1
output gnt0, gnt1
assume hold0: always req0 && !gnt0 -> next req0
assume hold1: always req1 && !gnt1 -> next req1
rule asked: always (gnt0 -> req0) && (gnt1 -> req1)
)";
constexpr const char* kExclusive = "rule exclusive: never gnt0 && gnt1\n";
constexpr const char* kServe = "rule serve: always req0 -> within[2] gnt0\n";

/// The commands of the manual's section on the harness, less the one that writes the files.
std::string documented_proof() {
  const std::string page = test::read_file(test::source_path("docs/verify.md"));
  const std::size_t start = page.find("yosys -q -p");
  return page.substr(start, page.find("```", start) - start);
}

}  // namespace

TEST_CASE("the harness passes its own shield and names the rule that another breaks", "[harness]") {
  const Shield whole = test::whole_shield_of({kBusSignals, kExclusive, kServe});
  const Shield lax = test::whole_shield_of({kBusSignals, kExclusive});
  for (PortOptions options : {PortOptions{}, PortOptions{.reset = Reset::async_low, .enable = true},
                              PortOptions{.reset = Reset::none, .status = false}}) {
    const test::Scratch scratch;
    scratch.write("props.sv", emit_assertions(whole, options, Context()));
    const std::string right = emit_verilog(whole, options, Context());
    const std::string wrong = emit_verilog(lax, options, Context());
    options.module = "shield_props";
    // A request is left waiting; then comes whatever a faulty design does, and a reset.
    test::Bench bench = test::random_bench(whole, options, 7);
    bench.stimuli.insert(bench.stimuli.begin(), 3, {{1, 0, 0, 0}});

    scratch.write("shield.v", right);
    const std::string sources = "-g2012 shield.v props.sv";
    CHECK_EMPTY(test::run_in_icarus(scratch, sources, {bench}).messages);
    CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
    const test::Outcome lint =
        scratch.shell("verilator --lint-only -Wall --assert shield.v props.sv");
    CHECK_EMPTY(lint.out + lint.err);

    scratch.write("shield.v", wrong);
    const std::string messages = test::run_in_icarus(scratch, sources, {bench}).messages;
    CHECK_CONTAINS(messages, "device.serve");
    CHECK(messages.find("exclusive") == std::string::npos);
    CHECK_CONTAINS(scratch.shell(documented_proof()).out, "was asserted in frame");
  }
}

TEST_CASE("the harness has one assertion for each rule, under its name", "[harness]") {
  const test::Scratch scratch;
  const Shield shield = test::whole_shield_of({kBusSignals, kExclusive, kServe});
  scratch.write("props.sv", emit_assertions(shield, {}, Context()));
  const test::Outcome listed = scratch.shell(
      "yosys -q -p 'read_verilog -formal props.sv; tee -o /dev/stdout select -list t:$assert' | "
      "sort");
  CHECK(listed.out == "shield_props/asked\nshield_props/exclusive\nshield_props/serve\n");
}

TEST_CASE("after a broken assumption the harness still asserts the fallback rules", "[harness]") {
  const test::Scratch scratch;
  const Shield shield = test::whole_shield_of({kBusSignals, kExclusive, kServe});
  scratch.write("props.sv", emit_assertions(shield, {}, Context()));
  scratch.write("shield.v", emit_verilog(test::whole_shield_of({kBusSignals}), {}, Context()));
  const std::vector<test::Stimulus> run{
      {{1, 0, 0, 0}}, {{0, 0, 0, 0}}, {{0, 0, 0, 0}}, {{1, 1, 1, 1}}};
  const std::string messages = test::run_in_icarus(scratch, "-g2012 shield.v props.sv",
                                                   {{shield, {.module = "shield_props"}, run}})
                                   .messages;
  CHECK_CONTAINS(messages, "device.exclusive");
  CHECK(messages.find("serve") == std::string::npos);
}

TEST_CASE("the harness excuses from the step that makes an assumption's breach certain",
          "[harness]") {
  const Shield shield =
      test::whole_shield_of({"input a\noutput b\nassume calm: always a -> next[3] false\nrule r: "
                             "always b && (a -> !b)\n"});
  const test::Scratch scratch;
  scratch.write("props.sv", emit_assertions(shield, {}, Context()));
  scratch.write("shield.v", emit_verilog(shield, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
}

TEST_CASE("the harness is proved for long timers that interlock, and fails on a wrong shield",
          "[harness]") {
  const Shield whole =
      test::whole_shield_of({"input go\noutput start, done\n"
                             "rule soon: always start -> within[2000] done\n"
                             "rule rest: always done -> next throughout[50000] !done\n"},
                            {.kind = Kind::permissive});
  const test::Scratch scratch;
  scratch.write("props.sv", emit_assertions(whole, {}, Context()));
  scratch.write("shield.v", emit_verilog(whole, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
  const Shield lax = test::whole_shield_of({"input go\noutput start, done\n"});
  scratch.write("shield.v", emit_verilog(lax, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "was asserted in frame");
}

TEST_CASE("the harness is proved where its lemma must keep out states that no step reaches",
          "[harness]") {
  const std::string rules = GENERATE(
      // Three counters that run side by side.
      "input shut\noutput buzz\n"
      "rule quiet: always rose(shut) -> throughout[5999999] !buzz\n"
      "rule sound: always rose(shut) -> within[6000000] buzz\n"
      "assume once: always rose(shut) -> next throughout[6000000] !rose(shut)\n",
      // A deadline runs only while a request is open, so the shield needs no test of that.
      "input ask\noutput take, answer\n"
      "var open : 0..9 from 0 = prev(open) + (ask && take) - answer\n"
      "rule asked: always answer -> prev(open) > 0\n"
      "rule soon: always prev(open) > 0 -> within[1000000] answer\n");
  const Shield shield = test::whole_shield_of({rules}, {.kind = Kind::permissive});
  const test::Scratch scratch;
  const std::string harness = emit_assertions(shield, {}, Context());
  CHECK_CONTAINS(harness, "can_go_on");
  CHECK(harness.find("A table") == std::string::npos);
  scratch.write("props.sv", harness);
  scratch.write("shield.v", emit_verilog(shield, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
}

TEST_CASE("the harness is proved where rules share a timer", "[harness]") {
  const Shield shield =
      test::whole_shield_of({"output hi, lo\nrule shoot: never hi && lo\n"
                             "rule dead_hl: always fell(hi) -> throughout[70000] !lo\n"
                             "rule dead_lh: always fell(lo) -> throughout[9000] !hi\n"},
                            {.kind = Kind::permissive});
  const test::Scratch scratch;
  const std::string harness = emit_assertions(shield, {}, Context());
  CHECK_CONTAINS(harness, "timers_agree");
  scratch.write("props.sv", harness);
  scratch.write("shield.v", emit_verilog(shield, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
  const test::Outcome lint =
      scratch.shell("verilator --lint-only -Wall --assert shield.v props.sv");
  CHECK_EMPTY(lint.out + lint.err);
}

TEST_CASE("the harness has a lemma on each shared timer, whatever its name", "[harness]") {
  // The second bridge is the first with `h2` for `timer`, in the names of its registers too.
  const Specification bridges =
      test::read_specification({"output timer, l, h2, l2\n"
                                "rule shoot: never timer && l\n"
                                "rule down: always fell(timer) -> throughout[70000] !l\n"
                                "rule up: always fell(l) -> throughout[9000] !timer\n"
                                "rule shoot2: never h2 && l2\n"
                                "rule down2: always fell(h2) -> throughout[70000] !l2\n"
                                "rule up2: always fell(l2) -> throughout[9000] !h2\n"});
  const Shield shield = synthesize(bridges, {.kind = Kind::permissive}, Context()).shield.value();
  const std::string harness = emit_assertions(shield, {}, Context());
  CHECK_CONTAINS(harness, "shadow_down_running");
  REQUIRE_THAT(harness, ContainsSubstring("shadow_down2_running"));
  const test::Scratch scratch;
  scratch.write("props.sv", harness);
  scratch.write("shield.v", emit_verilog(shield, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
}

TEST_CASE("the harness asserts all rules again after a restart", "[harness]") {
  const test::Scratch scratch;
  const std::string rules =
      "input bad, a\noutput x\nassume calm: never bad\nrule off: always bad -> !x\n"
      "rule r: always a -> next x\n";
  const auto built = [](const std::string& text) {
    return synthesize(test::read_specification({text}), {}, Context()).shield.value();
  };
  const Shield resuming = built("resume\n" + rules);
  scratch.write("props.sv", emit_assertions(resuming, {}, Context()));
  scratch.write("shield.v", emit_verilog(resuming, {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
  scratch.write("shield.v", emit_verilog(built(rules), {}, Context()));
  CHECK_CONTAINS(scratch.shell(documented_proof()).out, "was asserted in frame");
}

TEST_CASE("the harness is proved for random rules", "[harness]") {
  int proved = 0;
  for (std::uint64_t seed = 100; proved < 5; ++seed) {
    INFO("seed " << seed << ": " << test::random_language_spec(seed).at(0));
    const auto shield = test::whole_shield_if_any(test::random_language_spec(seed), {});
    if (!shield) continue;
    const test::Scratch scratch;
    scratch.write("props.sv", emit_assertions(*shield, {}, Context()));
    scratch.write("shield.v", emit_verilog(*shield, {}, Context()));
    CHECK_CONTAINS(scratch.shell(documented_proof()).out, "Property proved");
    ++proved;
  }
}

}  // namespace shieldsynth

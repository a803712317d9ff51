// The emitted Verilog in Icarus, Verilator and Yosys.
#include "shieldsynth/emit/verilog.hpp"

#include <fmt/format.h>

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/emit/assertions.hpp"
#include "support/catch.hpp"
#include "support/icarus.hpp"
#include "support/paths.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// Signed, out-of-range and unused codes, an idle input, and an assumption that looks at an output.
constexpr const char* kMixedRules = R"(
input request, idle
input level : 0..5
output grant
output steer : -3..2 from 0
output light : {red, amber, green}
assume hold: always request && !grant -> next request
rule serve:  always request -> within[2] grant
rule asked:  always grant -> request
rule smooth: always steer - prev(steer) in -2..2
rule warn:   always light == green -> next light != red
rule stop:   always level == 5 -> light != green
)";

/// Drives the module through resets and pauses, and holds it to the circuit in every cycle.
void check_against_circuit(const ExplicitShield& shield, const PortOptions& options,
                           std::uint64_t seed) {
  test::Dice dice(seed);
  std::vector<test::Stimulus> run;
  for (int part = 0; part < 8; ++part) {
    // The first part has no reset before it, and so tests the power-on values.
    for (const test::Stimulus& stimulus : test::faulty_run(shield, dice, 25, 15)) {
      if (options.enable && dice.percent(20)) {
        run.push_back({test::faulty_run(shield, dice, 1, 100)[0].letter, false, false});
      }
      run.push_back(stimulus);
    }
    run.push_back(
        {run.back().letter, options.reset != Reset::none, !options.enable || part % 2 == 0});
  }
  const test::Scratch scratch;
  scratch.write("s.v", emit_verilog(shield, options));
  const test::IcarusRun seen =
      test::run_in_icarus(scratch, "-g2001 s.v", shield.specification, options, run);

  Evaluator circuit(shield.circuit);
  for (std::size_t cycle = 0; cycle < run.size(); ++cycle) {
    if (run[cycle].reset && is_asynchronous(options.reset)) circuit.reset();
    const Evaluator::State before = circuit.state();
    const Answer want = circuit.step(run[cycle].letter);
    const Answer& got = seen.answers[cycle];
    const auto flags = [](const Answer& a) {
      return std::array{a.deviating, a.recovering, a.assumption_broken};
    };
    if (got.corrected != want.corrected || (options.status && flags(got) != flags(want))) {
      FAIL("Icarus and the circuit differ in cycle " << cycle);
    }
    if (!run[cycle].enable) circuit.set_state(before);
    if (run[cycle].reset) circuit.reset();
  }
  CHECK_EMPTY(seen.messages);
}

void check_silent(const test::Scratch& scratch, const std::string& command) {
  const test::Outcome outcome = scratch.shell(command);
  INFO(command);
  CHECK_EMPTY(outcome.out + outcome.err);
  CHECK(outcome.code == 0);
}

void check_tools_accept(const ExplicitShield& shield, const PortOptions& options) {
  const test::Scratch scratch;
  scratch.write("any name.v", emit_verilog(shield, options));
  check_silent(scratch, "verilator --lint-only -Wall 'any name.v'");
  check_silent(
      scratch,
      "yosys -q -p 'proc; check -assert; select -assert-none t:$*latch* t:$sr' 'any name.v'");
}

/// A `.dfa` file in which each output must equal the first input of the step before.
std::string dfa_with_names(const std::vector<std::string>& inputs,
                           const std::vector<std::string>& outputs) {
  std::string low;
  std::string high;
  std::string names;
  std::size_t number = 0;
  for (const std::string& name : inputs) names += fmt::format("{} {}\n", ++number, name);
  for (const std::string& name : outputs) {
    names += fmt::format("{} {}\n", ++number, name);
    low += fmt::format(" -{}", number);
    high += fmt::format(" {}", number);
  }
  return fmt::format("dfa 3 {0} {1} 1 1 4\n1\n3\n1 1 -1{2}\n1 2 1{2}\n2 1 -1{3}\n2 2 1{3}\n{4}",
                     inputs.size(), outputs.size(), low, high, names);
}

}  // namespace

TEST_CASE("Verilog matches the circuit under every reset style, with and without enable",
          "[verilog]") {
  const ExplicitShield shield = test::shield_of(test::parse({kMixedRules}));
  for (const Reset reset :
       {Reset::sync, Reset::async, Reset::sync_low, Reset::async_low, Reset::none}) {
    for (const bool enable : {false, true}) {
      INFO("reset " << static_cast<int>(reset) << ", enable " << enable);
      check_against_circuit(shield, {.reset = reset, .enable = enable}, 1);
    }
    check_tools_accept(shield, {.reset = reset, .enable = is_active_low(reset)});
  }
}

TEST_CASE("Verilog matches the circuit for random rules of every kind", "[verilog]") {
  int checked = 0;
  for (std::uint64_t seed = 0; checked < 18; ++seed) {
    INFO("seed " << seed);
    const auto generate = checked % 2 == 0 ? test::random_language_spec : test::random_dfa_spec;
    const auto shield =
        test::shield_if_any(test::parse(generate(seed)), static_cast<Kind>(checked % 3));
    if (!shield) continue;
    const PortOptions options{.reset = static_cast<Reset>(checked % 5),
                              .enable = checked % 4 == 0,
                              .status = checked % 7 != 0};
    check_against_circuit(*shield, options, seed);
    if (checked++ < 8) check_tools_accept(*shield, options);
  }
}

TEST_CASE("Verilog of a map's shield matches the circuit", "[verilog]") {
  const ExplicitShield shield =
      test::shield_of(test::load({test::source_path("bench/data/uav/map8/rule1.dfa"),
                                  test::source_path("bench/data/uav/map8/rule4.dfa")}));
  const PortOptions graz{.clock = "clock", .suffix = "__1", .reset = Reset::none, .status = false};
  check_against_circuit(shield, graz, 2);
  check_tools_accept(shield, graz);
}

TEST_CASE("a shield with no registers, or with nothing to do, is clean Verilog", "[verilog]") {
  for (const char* rules : {"input a\noutput b, c\nrule r: never b && c\n",
                            "input a : -1..0\noutput b : 0..3\nrule r: always b >= 0\n"}) {
    const ExplicitShield shield = test::shield_of(test::parse({rules}));
    check_against_circuit(shield, {.enable = true}, 3);
    check_tools_accept(shield, {.reset = Reset::async_low, .enable = true});
  }
}

TEST_CASE("keywords, our own ports and odd characters as names give valid modules", "[verilog]") {
  const std::vector<std::string> inputs{"wire",
                                        "clk",
                                        "rst",
                                        "en",
                                        "shield",
                                        "deviating",
                                        "x_safe",
                                        "n_0",
                                        "n__1",
                                        "r_0",
                                        "p_0",
                                        "unused",
                                        "logic",
                                        "a.b",
                                        "a-b",
                                        "a_b",
                                        "9th",
                                        "größe",
                                        "`x",
                                        "a*/",
                                        "\\e",
                                        "$x",
                                        "b[0]",
                                        "_",
                                        "std",
                                        "this",
                                        "NULL",
                                        "delete",
                                        "TOP",
                                        "spec1",
                                        "shield_props",
                                        std::string(1500, 'w'),
                                        std::string(1501, 'w')};
  const std::vector<std::string> outputs{"x",           "output", "recovering",
                                         "x_safe_safe", "always", "名"};
  const ExplicitShield shield = test::shield_of(test::parse({dfa_with_names(inputs, outputs)}));
  // With the second suffix, `always` would become a keyword of SystemVerilog.
  for (const char* suffix : {"_safe", "_ff"}) {
    const PortOptions options{.suffix = suffix, .enable = true};
    check_against_circuit(shield, options, 4);
    check_tools_accept(shield, options);

    const test::Scratch scratch;
    const std::string path = scratch.write("s.v", emit_verilog(shield, options));
    CHECK_CONTAINS(scratch.read("s.v"), "// | - wire is wire_1\n");
    CHECK_CONTAINS(scratch.read("s.v"), "input  wire a_b,\n");
    scratch.write("p.sv", emit_assertions(shield, options));
    check_silent(scratch, "iverilog -g2012 -Wall s.v p.sv");
    Diagnostics warnings;
    const Candidate read = load_candidate(path, shield.specification, options, warnings);
    CHECK(warnings.empty());
    CHECK(prove(shield.specification, read).status == Status::ok);
  }
}

TEST_CASE("the names of files and rules stay comments", "[verilog]") {
  const test::Scratch scratch;
  std::vector<std::string> paths;
  for (const char* name : {"a\nendmodule.dfa", "verilator lint_off X", "synopsys translate_off.dfa",
                           "`define *\\", "*/ (* x.dfa"}) {
    paths.push_back(scratch.write(name, dfa_with_names({"a"}, {"b"})));
  }
  const ExplicitShield shield = test::shield_of(test::load(paths));
  check_against_circuit(shield, {}, 5);
  check_tools_accept(shield, {});
  scratch.write("s.v", emit_verilog(shield, {}));
  scratch.write("p.sv", emit_assertions(shield, {}));
  check_silent(scratch, "iverilog -g2012 -Wall s.v p.sv");
  check_silent(scratch, "verilator --lint-only -Wall --assert s.v p.sv");
  check_silent(scratch,
               "yosys -q -p 'read_verilog -formal s.v p.sv; select -assert-count 5 t:$assert'");
}

TEST_CASE("a module, clock or suffix that cannot work is refused", "[verilog]") {
  for (const char* name : {"", "wire", "logic", "9x", "a b", "a;b", "rst", "deviating"}) {
    INFO(name);
    CHECK_THROWS_AS(check_port_options({.module = name}), Error);
    CHECK_THROWS_AS(check_port_options({.clock = name}), Error);
  }
  CHECK_THROWS_AS(check_port_options({.module = "clk"}), Error);
  CHECK_THROWS_AS(check_port_options({.suffix = ""}), Error);
  CHECK_THROWS_AS(check_port_options({.suffix = "'"}), Error);

  const ExplicitShield shield = test::shield_of(test::parse({dfa_with_names({"a"}, {"b"})}));
  for (const PortOptions& options : {PortOptions{.module = "b_safe", .clock = "a"},
                                     PortOptions{.module = "r_0", .clock = "n_0", .suffix = "1"}}) {
    check_against_circuit(shield, options, 6);
    check_tools_accept(shield, options);
  }
}

TEST_CASE("each named value has a constant with its code") {
  const test::Scratch scratch;
  const ExplicitShield shield =
      test::shield_of(test::parse({"output light : {red, amber, green}\n"}));
  scratch.write("s.v", emit_verilog(shield, {}));
  scratch.write("t.v",
                "module t; shield s(); initial $display(\"%0d %0d\", s.SHIELD_LIGHT_RED, "
                "s.SHIELD_LIGHT_GREEN); endmodule\n");
  CHECK(scratch.shell("iverilog s.v t.v && vvp a.out").out == "0 2\n");
}

}  // namespace shieldsynth

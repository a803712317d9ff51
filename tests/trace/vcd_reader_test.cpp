#include "shieldsynth/trace/vcd_reader.hpp"

#include <string>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// Each step as `TIME:VALUE,VALUE`, with `^` after a reset; then any error.
std::string steps_of(const std::string& dump, const PortOptions& ports = {},
                     const std::string& scope = "",
                     const SignalType& type = SignalType::integer(-3, 3)) {
  std::string steps;
  try {
    TextStream stream(Source{"t", dump});
    Diagnostics warnings;
    VcdReader reader(stream, {{"go"}, {"n", Direction::output, type}}, ports, scope, Context(),
                     warnings);
    for (const Diagnostic& warning : warnings) steps += warning.message + " ";
    while (const VcdStep* step = reader.next()) {
      steps += (step->after_reset ? "^" : "") + step->time + ":" + step->values[0].decimal() + "," +
               step->values[1].hexadecimal() + " ";
    }
  } catch (const Error& error) {
    steps += error.what();
  }
  return steps;
}

std::string dump_of(const std::string& changes, const std::string& more = "", int width = 3) {
  return "$timescale 10 ns $end $scope module tb $end $var wire 1 c clk $end $var wire 1 $ go $end "
         "$var wire " +
         std::to_string(width) + " # n [2:0] $end " + more +
         " $upscope $end $enddefinitions $end\n#0 $dumpvars 0c 0$ b0 # $end\n" + changes;
}

}  // namespace

TEST_CASE("a step has the values from just before a rising edge") {
  CHECK(steps_of(dump_of("#1 1$ 1c b10 # #2 0c #3 b111 # #3 1c #4 Lc #5 Hc")) ==
        "10:0,0 30:1,2 50:1,7 ");
  CHECK(steps_of(dump_of("#1 bx # 1c 0c r1.5 q sa q #2 b1 # $comment 1c $end #3 1c")) == "30:0,1 ");
  CHECK(steps_of(dump_of("#1 1$ 0$ 1$ #2 1c #3 $dumpoff xc x$ $end #4")) == "20:1,0 ");
  CHECK(steps_of(dump_of("#1 b11111101 # #2 1c", "", 8)) == "20:0,5 ");
  CHECK(steps_of(dump_of("#1 b1" + std::string(79, '0') + "1 # #2 1c", "", 100), {}, "",
                 SignalType::bits(100)) == "20:0,100000000000000000001 ");
}

TEST_CASE("an edge in reset or not enabled is no step") {
  const std::string run =
      "bx # #1 1c #2 0c 1r #3 1c #4 0c 0r b1 # #5 1c #6 0c 1r #7 0r #8 1c "
      "#9 0c 1r #10 1c 0r #11 0c #12 1c";
  const std::string reset = "$var wire 1 r rst $end";
  CHECK(steps_of(dump_of(run, reset)) == "50:0,1 80:0,1 ^120:0,1 ");
  CHECK(steps_of(dump_of(run, reset), {.reset = Reset::async}) == "50:0,1 ^80:0,1 ^120:0,1 ");
  const std::string low = dump_of("0r #1 1c #2 0c 1r #3 1c", "$var wire 1 r rst_n $end");
  CHECK(steps_of(low, {.reset = Reset::sync_low}) == "30:0,0 ");
  CHECK_CONTAINS(steps_of(low), "'rst_n' is not taken as the reset");
  CHECK(steps_of(dump_of("0e #1 1c #2 0c 1e #3 1c", "$var wire 1 e en $end"), {.enable = true}) ==
        "30:0,0 ");
}

TEST_CASE("the scope of a dump is found, or asked for") {
  const auto scope = [](const std::string& name, const std::string& go) {
    return "$scope module " + name + " $end $var wire 1 c CLK $end $var wire 1 " + go +
           " \\go $end $var wire 3 # n[2:0] $end $upscope $end ";
  };
  CHECK(steps_of(dump_of("#1 1c", scope("alias", "$"))) == "10:0,0 ");
  const std::string nested = dump_of("1g #1 1c", scope("dut", "g"));
  CHECK_CONTAINS(steps_of(nested), "can also choose 'tb.dut' 10:0,0");
  CHECK(steps_of(nested, {}, "tb.dut") == "10:1,0 ");
  CHECK(steps_of(nested, {}, "DUT") == "10:1,0 ");
  CHECK_CONTAINS(steps_of(nested, {}, "ut"), "some are in 'tb' and 'tb.dut'");
  CHECK_CONTAINS(steps_of(nested, {.clock = "ck"}), "'tb' has no variable for 'ck'");
  CHECK_CONTAINS(steps_of(scope("a", "g") + scope("b", "h") + "$enddefinitions $end"),
                 "the scopes 'a' and 'b' all have the signals");
}

TEST_CASE("a bad dump is refused with its cause") {
  const auto [dump, cause] = GENERATE(table<std::string, std::string>({
      {dump_of("#1 b1z # #2 1c"), "at time 20 ns, 'n' is '1z' at a rising clock edge"},
      {dump_of("#1 U$ #2 1c"), "at time 20 ns, 'go' is 'x'"},
      {dump_of("#1 1c #2 xc"), "at time 20 ns, 'clk' is x"},
      {dump_of("#1 b100 # #2 1c", "", 8), "does not fit in the signal's 3 bits"},
      {dump_of("#1 b11111011 # #2 1c", "", 8), "does not fit"},
      {dump_of("", "", 2), "'n' has 2 bits, but needs 3"},
      {dump_of("b1111 #"), "'1111' is no value of 3 bits"},
      {dump_of("r1 #"), "'r1' is no value"},
      {dump_of("#2 #1"), "goes back"},
      {dump_of("#1 1c #2 $dumpoff $end #9 $dumpon $end"), "steps may be missing"},
      {dump_of("#1 b1"), "cut off"},
      {dump_of("#1 1$"), "'clk' never rises"},
      {dump_of("", "$var wire 1 g go $end"), "two variables"},
      {"$date today", "no $end"},
      {"$upscope $end", "no $scope"},
  }));
  CHECK_CONTAINS(steps_of(dump), cause);
}

TEST_CASE("what Icarus, Verilator and GHDL dump gives the run of the same trace in CSV") {
  const auto [tool, command] = GENERATE(table<std::string, std::string>({
      {"iverilog", "iverilog bench.v && vvp -n a.out"},
      {"verilator",
       "verilator --binary --trace -Wno-fatal -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0' bench.v && "
       "obj_dir/Vbench"},
      {"ghdl", "ghdl -a --std=08 bench.vhd && ghdl --elab-run --std=08 bench --vcd=run.vcd"},
  }));
  if (!need_tool(tool)) return;
  const Scratch scratch;
  const Outcome dumped =
      scratch.shell("cp " + shell_quoted(source_path("tests/trace/dumps")) + "/* . && " + command);
  INFO(tool << '\n' << dumped.out << dumped.err);
  REQUIRE(dumped.code == 0);
  const std::string simulate = shell_quoted(program()) + " simulate rules.txt --trace ";
  // The testbenches play the trace twice, with a reset between.
  const std::string once = scratch.shell(simulate + "trace.csv").out;
  CHECK_CONTAINS(once, "would break smooth");
  for (const std::string trace : {"run.vcd", "- --scope bench.dut <run.vcd"}) {
    const Outcome run = scratch.shell(simulate + trace + " | cut -d, -f2-");
    INFO(run.err);
    CHECK(run.out == once + once.substr(once.find('\n') + 1));
  }
}

TEST_CASE("a long dump of our own replays as it was written") {
  const Scratch scratch;
  const std::string simulate = shell_quoted(program()) + " simulate " +
                               shell_quoted(source_path("tests/trace/dumps/rules.txt"));
  REQUIRE(scratch.shell(simulate + " --random 4000 -o run.vcd -o run.csv").code == 0);
  REQUIRE(scratch.read("run.vcd").size() > 2U << 16U);
  const Outcome run = scratch.shell(simulate + " --trace run.vcd | cut -d, -f2- | cmp - run.csv");
  CHECK(run.code == 0);
  CHECK_CONTAINS(scratch.shell(simulate + " --trace run.csv --scope tb").err, "--scope is for");
}

}  // namespace shieldsynth::test

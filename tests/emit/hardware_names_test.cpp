// Users' names and text in Verilog and VHDL.
#include <fmt/format.h>

#include <sstream>
#include <string>
#include <vector>

#include "hardware_support.hpp"
#include "shieldsynth/emit/assertions.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "shieldsynth/emit/verilog.hpp"
#include "shieldsynth/emit/vhdl.hpp"
#include "support/catch.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

void check_in_all_tools(const Shield& shield, const PortOptions& options) {
  const std::vector benches{random_bench(shield, options, 4)};
  check_benches(benches, "v");
  check_lint_is_silent(benches);
  if (need_tool("ghdl")) check_benches(benches, "vhd");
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

TEST_CASE("keywords, our own ports and odd characters as names give valid modules", "[hardware]") {
  std::vector<std::string> inputs{std::string(1500, 'w'), std::string(1501, 'w')};
  std::istringstream words(
      "wire clk rst en shield deviating x_safe n_0 n__1 r_0 p_0 unused logic a.b a-b a_b 9th größe "
      "`x a*/ \\e $x b[0] _ std this NULL delete TOP spec1 shield_props state table_9 "
      "signal Signal CLK Shield X N_1 A_B a__b a_b_ _a_b __ _9 ieee work rtl unsigned resize "
      "std_logic Std_Logic_Vector rising_edge context force true");
  for (std::string word; words >> word;) inputs.push_back(word);
  const std::vector<std::string> outputs{"x",           "output", "recovering",
                                         "x_safe_safe", "always", "名"};
  const std::string rules = dfa_with_names(inputs, outputs);
  const Shield shield = whole_shield_of({rules});
  // With the second suffix, `always` would become a keyword of SystemVerilog.
  for (const char* suffix : {"_safe", "_ff"}) {
    const PortOptions options{.suffix = suffix, .enable = true};
    check_in_all_tools(shield, options);

    const Scratch scratch;
    scratch.write("s.v", emit_verilog(shield, options, Context()));
    CHECK_CONTAINS(scratch.read("s.v"), "// | - wire is wire_1\n");
    CHECK_CONTAINS(scratch.read("s.v"), "input  wire a_b,\n");
    CHECK_CONTAINS(emit_vhdl(shield, options, Context()), "-- | - Signal is Signal_2\n");
    scratch.write("p.sv", emit_assertions(shield, options, Context()));
    check_silent(scratch, "iverilog -g2012 -Wall s.v p.sv");
    scratch.write("rules.dfa", rules);
    const Outcome verified = scratch.shieldsynth(
        {"verify", "rules.dfa", "--shield", "s.v", "--enable", "--suffix", suffix});
    CHECK(verified.code == 0);
    CHECK_EMPTY(verified.err);
  }
}

TEST_CASE("the names of files and rules stay comments", "[hardware]") {
  const Scratch scratch;
  std::vector<std::string> paths;
  for (const char* name : {"a\nendmodule.dfa", "verilator lint_off X", "synopsys translate_off.dfa",
                           "`define *\\", "*/ (* x.dfa"}) {
    paths.push_back(scratch.write(name, dfa_with_names({"a"}, {"b"})));
  }
  Diagnostics warnings;
  const Specification specification = load_specification(paths, {}, Context(), warnings);
  Shield shield = synthesize(specification, {}, Context()).shield.value();
  for (ir::Register& held : shield.circuit.module.registers) {
    held.about = "verilator lint_off X " + std::string(70, 'x') + " synopsys translate_off\nend";
    held.holds = "pragma translate_off \xE2\x80\xA8 \xC4\x85";
  }
  check_in_all_tools(shield, {});
  scratch.write("s.v", emit_verilog(shield, {}, Context()));
  scratch.write("p.sv", emit_assertions(shield, {}, Context()));
  check_silent(scratch, "iverilog -g2012 -Wall s.v p.sv");
  check_silent(scratch, "verilator --lint-only -Wall --assert s.v p.sv");
  check_silent(scratch,
               "yosys -q -p 'read_verilog -formal s.v p.sv; select -assert-count 5 t:$assert'");
}

TEST_CASE("a module, clock or suffix that cannot work is refused", "[hardware]") {
  for (const char* name : {"", "wire", "logic", "9x", "a b", "a;b", "rst", "deviating"}) {
    INFO(name);
    CHECK_THROWS_AS(check_port_options({.module = name}), Error);
    CHECK_THROWS_AS(check_port_options({.clock = name}), Error);
  }
  CHECK_THROWS_AS(check_port_options({.module = "clk"}), Error);
  CHECK_THROWS_AS(check_port_options({.suffix = ""}), Error);
  CHECK_THROWS_AS(check_port_options({.suffix = "'"}), Error);
  CHECK_THROWS_AS(check_port_options({.reset = Reset::none, .init = false}), Error);

  const Shield shield = whole_shield_of({dfa_with_names({"a"}, {"b"})});
  for (const char* name : {"entity", "a__b", "RST", "Clk"}) {
    CHECK_THROWS_AS(emit_vhdl(shield, {.module = name}, Context()), Error);
  }
  for (const PortOptions& options : {PortOptions{.module = "b_safe", .clock = "a"},
                                     PortOptions{.module = "r_0", .clock = "n_0", .suffix = "1"}}) {
    check_in_all_tools(shield, options);
  }
}

TEST_CASE("constants that clash have the same numbers in Verilog as in C", "[hardware]") {
  const Scratch scratch;
  const Shield shield =
      whole_shield_of({"output light : {red, Red, red_1, green}\noutput state : {idle, bytes}\n"});
  scratch.write("s.v", emit_verilog(shield, {}, Context()));
  scratch.write("s.h", format_named("h").emit(shield, {}, Context()));
  std::string displays;
  std::string prints;
  for (const char* name :
       {"LIGHT_RED", "LIGHT_RED_2", "LIGHT_RED_1", "LIGHT_GREEN", "STATE_BYTES_1"}) {
    displays += fmt::format("$write(\"%0d\", s.SHIELD_{});", name);
    prints += fmt::format("printf(\"%d\", (int)SHIELD_{});", name);
  }
  scratch.write("t.v", "module t; shield s(); initial begin " + displays + " end endmodule\n");
  scratch.write("t.c", "#include <stdio.h>\n#include \"s.h\"\nint main(void) {" + prints + "}\n");
  CHECK(scratch.shell("iverilog s.v t.v && vvp a.out").out == "01231");
  CHECK(scratch.shell("gcc t.c && ./a.out").out == "01231");
}

}  // namespace shieldsynth::test

// Verilog modules with assertions as specifications.
#include <fmt/format.h>

#include <string>
#include <vector>

#include "same_rules.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// `body` starts on line 2.
std::string checker_with(const std::string& body) {
  return "module c #(parameter N = 1) (input clk, input a, input b);\n" + body + "\nendmodule\n";
}

test::Outcome read_as_checker(const std::string& text, std::vector<std::string> options = {}) {
  const test::Scratch scratch;
  options.insert(options.end(), {"--outputs", "b"});
  options.insert(options.begin(), "c.sv");
  scratch.write("c.sv", text);
  return scratch.shieldsynth(options);
}

}  // namespace

TEST_CASE("a valid/ready checker allows just what the same rules allow", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Scratch scratch;
  const std::string checker = test::source_path("examples/handshake_checker.sv");
  const auto rules = [](int top, int patience) {
    return fmt::format(
        "input ready\noutput valid\noutput data : 0..{}\nassume answers: always within[{}] ready\n"
        "rule held: always valid && !ready -> next (valid && stable(data))\n",
        top, patience);
  };
  scratch.write("rules.txt", rules(3, 3));
  test::check_same_rules(scratch, {checker, "--outputs", "valid,data"}, {"rules.txt"});
  scratch.write("rules.txt", rules(7, 1));
  test::check_same_rules(
      scratch,
      {checker, "--outputs", "valid,data", "--define", "WIDTH=3", "--define", "PATIENCE=1"},
      {"rules.txt"});

  Diagnostics warnings;
  const Specification read =
      load_specification({checker}, {.outputs = {"valid", "data"}}, Context(), warnings);
  CHECK(warnings.empty());
  REQUIRE(read.rules.size() == 2);
  CHECK(read.rules[0].name == "valid_held");
  CHECK(read.rules[1].name == "data_held");
  CHECK_CONTAINS(read.rules[1].where.quote, "data_held: assert");
  CHECK(read.assumptions.at(0).name == "receiver_answers");
}

TEST_CASE("an assertion or an assumption counts in the cycle whose values it reads", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Scratch scratch;
  const auto [body, rules] = GENERATE(table<std::string, std::string>({
      {"always @(posedge clk) if (a) assert (b);", "rule r: always a -> b"},
      {"always @* assert (!a || b) else $error(\"late\");", "rule r: always a -> b"},
      {"assert property (!a || b);", "rule r: always a -> b"},
      {"initial assert (b);", "rule r: b"},
      {"initial if (a) assert (b && a);", "rule r: a -> b"},
      {"(* anyconst *) reg unread; always @* assert (b);", "rule r: always b"},
      {"`ifdef FORMAL\nalways @(posedge clk) if ($past(a, 2)) assert (b);\n`endif",
       "rule r: always a -> next[2] b"},
      {"always @(posedge clk) begin if ($rose(a)) assert (b); cover (a); end",
       "rule r: always rose(a) -> b"},
      {"always @(posedge clk) begin assume (!(a && $past(a))); assert (b == a); assert (!(b && "
       "$past(b))); end",
       "assume s: always a -> next !a\nrule r: always a <-> b\nrule t: always b -> next !b"},
      {"reg on = 0; always @(posedge clk or posedge a) if (a) on <= 0; else begin on <= 1; assert "
       "(!on || b); end",
       "rule r: always !a -> next (a || b)"},
      {"always @* assert (1'b1 / b || !a);", "rule r: always a -> b"},
      {"part p(clk, a, b); endmodule\nmodule part(input k, x, y); always @(posedge k) assert (y || "
       "!x);",
       "rule r: always a -> b"},
  }));
  INFO(body);
  scratch.write("c.sv", checker_with(body));
  scratch.write("rules.txt", "input a\noutput b\n" + rules + "\n");
  test::check_same_rules(scratch, {"c.sv", "--outputs", "b"}, {"rules.txt"});
}

TEST_CASE("a checker's registers stay words, so wide data is solved", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Scratch scratch;
  scratch.write("c.v",
                "module c #(parameter W = 2) (input clk, load, input [W-1:0] data);\n"
                "reg [W-1:0] kept = 1; always @(posedge clk) if (load) kept <= data;\n"
                "always @* assert (load || data == kept); endmodule\n");
  scratch.write("rules.txt",
                "input load\noutput data : 0..3 from 1\nrule r: always load || stable(data)\n");
  test::check_same_rules(scratch, {"c.v", "--outputs", "data"}, {"rules.txt"});
  for (const auto& arguments : std::vector<std::vector<std::string>>{
           {"c.v", "--outputs=data", "--define=W=64", "--kind=permissive"},
           {test::source_path("examples/handshake_checker.sv"), "--outputs=valid,data",
            "--define=WIDTH=64", "--kind=permissive"}}) {
    CHECK_CONTAINS(scratch.shieldsynth(arguments).out, "Built a permissive shield");
  }
}

TEST_CASE("the clock of a checker may have another name", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Scratch scratch;
  scratch.write("c.v",
                "module c(input aclk, a, b); always @(posedge aclk) assert (a == b); endmodule");
  scratch.write("rules.txt", "input a\noutput b\nrule r: always a <-> b\n");
  test::check_same_rules(scratch, {"c.v", "--outputs", "b", "--clock", "aclk"}, {"rules.txt"});
}

TEST_CASE("a define may set a parameter and a constant at once", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Scratch scratch;
  scratch.write("c.sv", checker_with("always @(posedge clk) if ($past(a, N)) assert (b);"));
  scratch.write("more.txt", "const N = 1\ninput a\noutput b, c\nrule r: always a -> next[N] c\n");
  scratch.write("all.txt", "input a\noutput b, c\nrule r: always a -> next[2] (b && c)\n");
  test::check_same_rules(scratch, {"c.sv", "more.txt", "--define", "N=2"}, {"all.txt"});
}

TEST_CASE("a concurrent assertion is shown in our language", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const test::Outcome outcome = read_as_checker(
      checker_with("answer: assert property (@(posedge clk)\n  a && !b |=> $stable(b));\n"
                   "property soon; @(posedge clk) disable iff (!on) a |-> ##[1:4] b; endproperty\n"
                   "assume property (soon);\nassert property (@(posedge clk) a[*3] |-> b);"));
  CHECK(outcome.code == 2);
  CHECK_CONTAINS(outcome.err, "c.sv:2:16: error: Yosys cannot read concurrent assertions");
  CHECK_CONTAINS(outcome.err, "rule answer: always (a && !b) -> next stable(b)\n");
  CHECK_CONTAINS(outcome.err, "assume soon: always on && a -> next within[3] (!on || b)\n");
  CHECK(outcome.err.find("c.sv:6") == std::string::npos);
}

TEST_CASE("a checker that cannot be read says why", "[checker]") {
  if (!test::need_tool("yosys")) return;
  const std::string plain = checker_with("always @* assert (b);");
  CHECK_CONTAINS(read_as_checker(checker_with("wire w = a;")).err, "has no assert or assume");
  CHECK_CONTAINS(read_as_checker(checker_with("assign = ;")).err,
                 "c.sv:2:1: error: Yosys cannot read the module");
  CHECK_CONTAINS(read_as_checker(checker_with("always @(negedge clk) assert (b);")).err,
                 "rising edge of the port 'clk'");
  CHECK_CONTAINS(read_as_checker(checker_with("always @* assert (b | clk);")).err,
                 "reads the clock");
  CHECK_CONTAINS(
      read_as_checker(checker_with("wire u = $anyconst; always @* assert (b == u);")).err,
      "'$anyconst' is not supported");
  CHECK_CONTAINS(
      read_as_checker(
          checker_with("reg p;\nalways @(posedge clk) begin p <= a; assert (b || !p); end"))
          .err,
      "c.sv:2:1: warning: 'p' has no power-on value");
  CHECK_CONTAINS(read_as_checker(plain + "module d; endmodule").err, "no module uses 'c' or 'd'");
  CHECK_CONTAINS(read_as_checker(plain, {"--define", "N=1; x"}).err, "which is no number");
  CHECK_CONTAINS(read_as_checker(plain, {"--define", "M=1"}).err, "--define names 'M'");
}

}  // namespace shieldsynth

// The gates that are made of random expressions, against what Icarus makes of them.
#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "shieldsynth/check/aiger_reader.hpp"
#include "shieldsynth/hdl/verilog.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth {
namespace {

constexpr unsigned kInputBits = 7;
constexpr unsigned kResultBits = 6;
constexpr unsigned kExpressions = 300;

/// Unless `risky`, no part of it can be x.
std::string random_verilog(test::Dice& dice, int depth, bool risky) {
  using Words = std::vector<std::string>;
  if (depth == 0) {
    if (risky && dice.percent(20)) return dice.one_of(Words{"u", "{u, a[0]}", "rom[b]"});
    return dice.one_of(Words{"a", "b", "$signed(a)", "$signed(b)", "a[2:1]", "b[0]", "3'd5",
                             "3'sd5", "2", "{b, a}", "a[b[1:0]]", "rom[b[1:0] + 3'd1]"});
  }
  const std::string x = random_verilog(dice, dice.below(depth), risky);
  const std::string y = random_verilog(dice, dice.below(depth), risky);
  switch (dice.below(8)) {
    case 0:
      return fmt::format("({}{})", dice.one_of(Words{"-", "~", "!", "&", "|", "^", "~^"}), x);
    case 1:
      return fmt::format("({} ? {} : {})", random_verilog(dice, 0, risky), x, y);
    case 2:
      return fmt::format("({} {} {})", x, dice.percent(50) ? "/" : "%",
                         risky ? y : dice.one_of(Words{"3", "3'sd5", "4'd10"}));
    case 3:
      if (risky) return dice.one_of(Words{"a[b]", "a[b +: 2]", "a[b -: 2]", "a[$signed(b)]"});
      [[fallthrough]];
    default:
      return fmt::format("({} {} {})", x,
                         dice.one_of(Words{"+", "-", "*", "&", "|", "^", "~^", "&&", "||", "<",
                                           "<=", ">", ">=", "==", "!=", "<<", ">>", ">>>", "<<<"}),
                         y);
  }
}

/// Each input with no name is `undefined`.
std::vector<bool> outputs_at(const AigerCircuit& circuit, unsigned inputs, bool undefined) {
  std::vector<bool> nets{false};
  for (std::size_t n = 0; n < circuit.input_names.size(); ++n) {
    nets.push_back(n < kInputBits ? (inputs >> n & 1U) != 0 : undefined);
  }
  const auto value = [&](Literal literal) { return nets[net_of(literal)] != is_inverted(literal); };
  for (const Gate& gate : circuit.netlist.gates)
    nets.push_back(value(gate.select) && value(gate.high));
  std::vector<bool> outputs;
  outputs.reserve(circuit.outputs.size());
  for (const Literal output : circuit.outputs) outputs.push_back(value(output));
  return outputs;
}

}  // namespace

TEST_CASE("operators give what Icarus gives, and x wherever it does", "[verilog]") {
  if (!test::need_tool("yosys") || !test::need_tool("iverilog")) return;
  const bool risky = GENERATE(false, true);
  test::Dice dice(risky ? 2 : 1);
  std::string text = fmt::format(
      "module m(input [3:0] a, input [2:0] b, output [{}:0] y);\nwire u; reg [1:0] rom[1:4];\n"
      "initial begin rom[1] = 2; rom[2] = 3; rom[3] = 0; rom[4] = 1; end\n",
      kExpressions * kResultBits - 1);
  std::vector<std::string> expressions;
  for (unsigned n = 0; n < kExpressions; ++n) {
    text += fmt::format("assign y[{} +: {}] = {};\n", n * kResultBits, kResultBits,
                        expressions.emplace_back(random_verilog(dice, 3, risky)));
  }
  text += "endmodule\n";
  const test::Scratch scratch;
  Diagnostics warnings;
  const Context context;
  const Source source{scratch.write("m.v", text), text};
  const AigerCircuit circuit =
      read_aiger("m", hdl::verilog_as_aiger(source, {"m", "clk"}, context, warnings), context);
  CHECK(warnings.empty());

  scratch.write("bench.v",
                fmt::format("module bench; reg [7:0] i; wire [{}:0] y; m m(i[3:0], i[6:4], y);\n"
                            "initial for (i = 0; i < 128; i = i + 1) #1 $display(\"%b\", y);\n"
                            "endmodule\n",
                            kExpressions * kResultBits - 1));
  std::istringstream lines(scratch.shell("iverilog -o bench bench.v m.v && vvp bench").out);
  std::size_t undefined_bits = 0;
  for (unsigned inputs = 0; inputs < 1U << kInputBits; ++inputs) {
    std::string line;
    REQUIRE(std::getline(lines, line));
    const std::vector<bool> low = outputs_at(circuit, inputs, false);
    const std::vector<bool> high = outputs_at(circuit, inputs, true);
    for (std::size_t bit = 0; bit < low.size(); ++bit) {
      const char ours = low[bit] != high[bit] ? 'x' : low[bit] ? '1' : '0';
      const char theirs = line.at(low.size() - 1 - bit);
      undefined_bits += ours == 'x' ? 1 : 0;
      if (ours == theirs || (risky && ours == 'x')) continue;
      FAIL(expressions[bit / kResultBits] << " at " << inputs << ", bit " << bit % kResultBits
                                          << ": " << ours << " for " << theirs);
    }
  }
  CHECK((undefined_bits > 0) == risky);
  CHECK(undefined_bits < std::size_t{kExpressions} * kResultBits * 64);
}

TEST_CASE("registers keep their names", "[verilog]") {
  if (!test::need_tool("yosys")) return;
  const Source source{"m.v",
                      "module m(input clk, output y); reg [1:0] age = 1; reg done = 0, idle = 0;\n"
                      "always @(posedge clk) {age, done, idle} <= {age + 2'd1, &age, done};\n"
                      "assign y = done; endmodule\n"};
  Diagnostics warnings;
  const Context context;
  std::vector<std::string> names =
      read_aiger("m", hdl::verilog_as_aiger(source, {"m", "clk"}, context, warnings), context)
          .latch_names;
  std::ranges::sort(names);
  CHECK(names == std::vector<std::string>{"age[0]", "age[1]", "done"});
}

}  // namespace shieldsynth

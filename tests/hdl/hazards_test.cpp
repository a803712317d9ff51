// "Proved" must hold for a simulator and for synthesis alike. Each case is a shield for one rule.
#include <string>

#include "support/catch.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth {
namespace {

/// `body` starts on line 3, after a register `p` that says when `b` is due.
test::Outcome verify_module(const std::string& body, const std::string& file = "s.v") {
  const test::Scratch scratch;
  scratch.write("rules.txt", "input a\noutput b\nrule r: always a -> next b\n");
  scratch.write("rom.hex", "0 1 1 1\n");
  scratch.write("tool.vh", "// A header.\n`ifdef VERILATOR\n`define SLOW\n`endif\n");
  scratch.write("late.vh", "wire w;\nassign #3 w = p;\n");
  scratch.write(file,
                "module shield(input clk, input rst, input a, input b, output b_safe);\n"
                "reg p = 0; always @(posedge clk) if (rst) p <= 0; else p <= a;\n" +
                    body + "\nendmodule\n");
  return scratch.shieldsynth({"verify", "rules.txt", "--shield", file});
}

void check_proved_quietly(const std::string& body, const std::string& file = "s.v") {
  INFO(body);
  const test::Outcome outcome = verify_module(body, file);
  CHECK_CONTAINS(outcome.out, "Proved");
  CHECK_EMPTY(outcome.err);
}

void check_refuted(const std::string& body) {
  const test::Outcome outcome = verify_module(body);
  INFO(body << outcome.err);
  CHECK_CONTAINS(outcome.out, "Refuted");
  CHECK(outcome.code == 1);
}

void check_reported(const std::string& body, const std::string& place, const std::string& text) {
  INFO(body);
  const test::Outcome outcome = verify_module(body);
  CHECK_CONTAINS(outcome.err, place);
  CHECK_CONTAINS(outcome.err, text);
}

}  // namespace

TEST_CASE("an x or a z that reaches an output is refuted", "[verilog]") {
  if (!test::need_tool("yosys")) return;
  for (const char* body : {
           "assign b_safe = p ? 1'b1/b : b;",
           "wire [1:0] m = 2'd3 % {b, 1'b0}; assign b_safe = p ? m[0] : b;",
           "wire [1:0] t = 2'b10; wire [2:0] i = p ? 3'd5 : {2'b0, b}; assign b_safe = t[i];",
           "wire [1:0] t = 2'b11; wire [1:0] s = t[p +: 2]; assign b_safe = p ? s[1] : b;",
           "wire u; assign b_safe = (u===1'b0 || u===1'b1) ? b|p : b;",
           "wire u; assign b_safe = b | p & (u | ~u);",
           "wire u; assign b_safe = (b | p) ^ u ^ u;",
           "wire u; wire [1:0] s = {u, p} + 2'd0; assign b_safe = b | s[0];",
           "wire u; assign b_safe = b | ({p, u} >= 2'd2);",
           "assign b_safe = p ? 1'bz : b;",
           "reg [1:0] v; always @* begin v = b|p; v[{p, 1'b0}] = b; end assign b_safe = v[0];",
           "bufif1 (b_safe, b, !p);",
           "wire u; reg o; assign b_safe = o;\n"
           "always @* case (u) 0: o = b|p; 1: o = b|p; default: o = b; endcase",
           "reg q = 0; always @(posedge clk) q <= rst ? 0 : a ? 1'bx : 0;\n"
           "assign b_safe = b | p & (q | ~q);",
           "reg t[0:1]; initial begin t[0]=0; t[1]=1; end assign b_safe = t[{p, b|p}];",
           "reg t[0:3]; initial begin t[0]=0; t[1]=1; t[3]=1; end assign b_safe = t[{p, b}];",
           "wire t[0:1]; assign t[0]=0; assign t[1]=1; assign b_safe = t[{p, b|p}];",
           "wire t[0:1][0:1]; assign t[0][0]=0, t[0][1]=1, t[1][0]=1, t[1][1]=1;\n"
           "assign b_safe = t[0][{p, b}];",
           "reg t[0:1]; initial begin t[0]=0; t[1]=0; end\n"
           "always @(posedge clk) t[{a, 1'b0}] <= a & !rst; assign b_safe = b | t[0];",
           "reg o; assign b_safe = o;\n"
           "always @* begin o = 1; case (p) // synopsys full_case\n0: o = b; endcase end",
           "reg o; assign b_safe = o;\n"
           "always @* (* parallel_case *) case (1'b1) p: o = 1; !b: o = 0; default: o = 1; endcase",
       }) {
    check_refuted(body);
  }
}

TEST_CASE("what tools read differently gets a warning at its line", "[verilog]") {
  if (!test::need_tool("yosys")) return;
  const std::string right = "\nassign b_safe = b|p;";
  const std::string driven = "reg o, t; assign b_safe = o;\n";
  check_reported("`ifndef YOSYS\nassign b_safe = b;\n`else" + right + "\n`endif",
                 "s.v:3:9: warning", "only some tools define 'YOSYS'");
  check_reported("assign b_safe = b\n`ifdef OTHER\n`elsif SYNTHESIS\n| p\n`endif\n;",
                 "s.v:5:", "'SYNTHESIS'");
  check_reported("`include \"tool.vh\"" + right, "tool.vh:2:", "'VERILATOR'");
  check_reported("`include \"late.vh\"" + right, "late.vh:2:8:", "delay");
  check_reported("`include \"late.vh\"\nassign #(2) b_safe = b|p;", "s.v:4:8:", "delay");
  check_reported(driven +
                     "always @* begin o = b|p;\n// synthesis translate_off\no = b;\n"
                     "// synthesis translate_on\nend",
                 "s.v:5:1: warning", "a simulator runs the text");
  check_reported(driven +
                     "always @* begin o = b;\n/* pragma translate_off */ o = b|p;\n"
                     "/* pragma translate_on */ end",
                 "s.v:5:1: warning", "a simulator runs the text");
  check_reported(driven + "always @(b) o = b|p;", "s.v:4:8: warning", "this list lacks 'p'");
  check_reported(driven + "always @(b | p) o = b|p;", "s.v:4:", "this list lacks");
  check_reported(driven + "wire [1:0] v = {p, b}; always @(v[0]) o = v[0] | v[1];",
                 "s.v:4:", "lacks 'v[1]'");
  check_reported(driven + "`define DUE p\nalways @(b) o = b | `DUE;", "s.v:5:", "lacks 'p'");
  check_reported(driven + "always @* begin\no = b|t;\nt = p; end", "s.v:5:7:", "its old value");
  check_reported(driven + "always @* t = 1;\nalways @* o = t & (b|p);", "s.v:4:", "never runs it");
  check_reported(driven + "reg [1:0] v; always @* begin v[0] = b;\no = v[0] | v[1]; v[1] = p; end",
                 "s.v:5:", "'v' is read before");
  check_reported(driven + "always @* begin : n reg u;\no = b|u; u = p; end",
                 "s.v:5:", "'u' is read before");
  check_reported(driven + "task f(input x, y, output z); z = x|y; endtask\nalways @(b) f(b, p, o);",
                 "s.v:5:", "lacks 'p'");
  check_reported(driven + "always @* begin o <= b; o = b|p; end", "s.v:4:", "both = and <=");
  check_reported(
      "reg q = 0, g; assign b_safe = b|q;\nalways @* g <= clk; always @(posedge g) q <= a & !rst;",
      "s.v:4:", "races with the data");
  check_reported("assign b_safe = 1'bx === 1'bx ? b|p : b;", "s.v:3:", "never in gates");
  check_reported(driven + "always o = b|p;", "s.v:4:", "waits for no event");
  check_reported("function f(input x); f = x|p; endfunction\nassign b_safe = f(b);",
                 "s.v:4:17:", "does not call 'f' again when 'p' changes");
  check_reported(
      "reg q = 0, r = 0;\nalways @(posedge clk) q = a;\n"
      "always @(posedge clk) r <= q; assign b_safe = b | p | r & !r;",
      "s.v:4:23: warning", "race");
  check_reported("reg q = 0; assign b_safe = b|q;\nalways @(posedge clk) q <= #20 a & !rst;",
                 "s.v:4:28: warning", "delay");
}

TEST_CASE("what is no synchronous circuit is refused at its line", "[verilog]") {
  if (!test::need_tool("yosys")) return;
  const std::string held = "reg q = 0; assign b_safe = b|q;\n";
  check_reported("wire w; assign b_safe = w;\nassign w = b|p;\nassign w = b;",
                 "s.v:3:", "error: 'w' has two drivers");
  check_reported(held + "always @(posedge clk) q <= a;\nalways @(posedge clk) q <= 0;",
                 "s.v:", "error: 'q' has two drivers");
  check_reported("assign b_safe = b|p; assign a = 0;", "s.v:1:", "error: 'a' has two drivers");
  check_reported(held + "always @(negedge clk) q <= a;", "s.v:4:", "rising edge");
  check_reported(held + "always @(posedge clk or posedge rst) if (rst) q <= b; else q <= a;",
                 "s.v:4:", "gives 'q' no constant");
  check_reported(
      held +
          "always @(posedge clk or posedge rst or posedge b) if (rst) q <= 0; else if (b) q <= 1;",
      "s.v:4:", "two asynchronous controls");
  check_reported("reg q; assign b_safe = b|q;\nalways @(posedge clk) q <= rst ? q ^ q : a;",
                 "s.v:3:", "'q' has no power-on value");
  check_reported("reg o; assign b_safe = o;\nalways @* if (p|b) o = 1;",
                 "s.v:3:", "'o' is a latch");
  check_reported("reg q = a; assign b_safe = b|p|q;", "s.v:3:", "is no constant");
  check_reported("assign b_safe = b|p;\ninitial force b_safe = 0;", "s.v:4:", "error");
  check_reported("assign b_safe = b|p;\n`include \"none.vh\"", "error", "none.vh");
}

TEST_CASE("clean Verilog is proved with no warning", "[verilog]") {
  if (!test::need_tool("yosys")) return;
  for (const char* body : {
           "reg t[0:3]; initial begin t[0]=0; t[1]=1; t[2]=1; t[3]=1; end assign b_safe=t[{p,b}];",
           "reg [3:0] t[4:7]; initial $readmemh(\"rom.hex\", t); assign b_safe = t[{1'b1,p,b}][0];",
           "reg t[3:0]; integer i; initial for (i = 0; i < 4; i = i + 1) t[i] = i > 0;\n"
           "reg o; always @* o = t[{p, b}]; assign b_safe = o;",
           "wire t[0:3]; genvar g; for (g = 0; g < 4; g = g + 1) begin : n assign t[g] = g != 0; "
           "end\n"
           "assign b_safe = t[{p, b}];",
           "reg t[0:1]; initial begin t[0]=0; t[1]=0; end reg at = 0; assign b_safe = b | t[at];\n"
           "always @(posedge clk) begin t[b] <= a & !rst; at <= b; end",
           "always @(posedge clk) if (p && !b) $display(\"corrected\"); assign b_safe = b|p;",
           "assign b_safe = b|p;\n`ifndef SYNTHESIS\nalways @(posedge clk) if (p && !b) begin\n"
           "$error(\"at %t\", $time); $finish; end\n`endif\n// synthesis translate_off\n"
           "initial $display(\"#1 = on\");\n// synthesis translate_on",
           "`ifndef WIDTH\n`define WIDTH 1\n`endif\n`ifdef DEBUG\nwire d = p;\n`endif\n"
           "wire [`WIDTH-1:0] w = b|p; assign b_safe = w;",
           "localparam ON = 1; reg o, t; assign b_safe = o;\n"
           "always @(b or p) begin if (p) t = ON; else t = b; o = t; end",
           "reg o; assign b_safe = o;\nalways @(*) casez ({p, b}) 2'b1?, 2'b01: o = 1; 0: o = 0; "
           "endcase",
           "reg o; assign b_safe = o; always @* (* full_case, parallel_case *)\n"
           "case (1'b1) p: o = 1; !p: o = b; endcase",
           "reg o; assign b_safe = o;\nalways @* begin o = 1'bx; if (p) o = 1; if (!p) o = b; end",
           "wire [3:0] q = 4'd6 / {p, b}; assign b_safe = (p || b) && q != 0;",
           "function f(input p, input x); f = x|p; endfunction assign b_safe = f(p, b);",
           "integer i; reg o, q = 0, t; wire [1:0] v = {q, b}; assign b_safe = o;\n"
           "always @* begin o = 0; for (i = 0; i < 2; i = i + 1) o = o | v[i]; end\n"
           "always @(posedge clk) begin for (i = 0; i < 1; i = i + 1) t = a; q <= t & !rst; end",
           "reg q = 0; wire rst_n = !rst; assign b_safe = b|q;\n"
           "always @(posedge clk or negedge rst_n) if (~rst_n) q <= 0; else q <= a;",
           "reg o; task f(input x, y, output z); z = x|y; endtask always @(b, p) f(b, p, o); "
           "assign b_safe = o;",
           "reg [2:0] c; always @* begin c[0] = b; c[1] = c[0] | p; c[2] = c[1]; end assign b_safe "
           "= c[2];",
           "reg [3:0] v; always @* begin v = 0; v[{p, b}] = 1; end assign b_safe = !v[0];",
           "wire [2:0] c; assign c = {c[1:0] | {p, b}, 1'b0}; assign b_safe = c[2];",
           "either #(.N(2)) e({p, b}, b_safe); endmodule\n"
           "module either #(parameter N = 1) (input [N-1:0] v, output o); assign o = |v; "
           "endmodule\n"
           "module bench; reg c; initial #5 c = 0;",
       }) {
    check_proved_quietly(body);
  }
  check_proved_quietly(
      "typedef enum logic {IDLE, DUE} state_t; state_t s = IDLE; logic o; assign b_safe = o;\n"
      "always_ff @(posedge clk) s <= a && !rst ? DUE : IDLE;\n"
      "always_comb begin : pick unique case (s) IDLE: o = b; DUE: o = '1; endcase end\n"
      "always @(posedge clk) assert (!p || o);",
      "s.sv");
}

}  // namespace shieldsynth

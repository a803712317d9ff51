// The command `verify` and the option `--verify`, as a user runs them.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/expected.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {
namespace {

/// A folder with `rules.txt`, for which a shield needs one register.
class VerifyFolder : public test::Scratch {
 public:
  VerifyFolder() {
    write("rules.txt", "input stop\noutput go\nrule halt: always stop -> next !go\n");
  }

  /// Verifies a module that has the usual ports and this body.
  test::Outcome verify_body(const std::string& body, std::vector<std::string> options = {},
                            const std::string& more_ports = "") const {
    write("s.v", "module shield(input clk, input rst, input stop, input go, output go_safe" +
                     more_ports + ");\n" + body + "\nendmodule\n");
    return verify("s.v", std::move(options));
  }
  test::Outcome verify(const std::string& file, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"verify", "rules.txt", "--shield", file});
    return shieldsynth(options);
  }
};

const std::string kHeld = "reg held = 0; always @(posedge clk) held <= stop & ~rst;\n";
const std::string kMasked = "assign go_safe = go & ~held;\n";

void check_outcome(const test::Outcome& outcome, int code, const std::string& text) {
  CHECK_CONTAINS(outcome.out + outcome.err, text);
  INFO(outcome.out << outcome.err);
  CHECK(outcome.code == code);
}

}  // namespace

TEST_CASE("a sample of the published shields is proved from its Verilog", "[verify]") {
  const test::Scratch scratch;
  int proved = 0;
  for (const test::ExpectedRow& row : test::expected_rows(scratch)) {
    if ((row.group != "paper" && row.group != "amba") || std::stoi(row.states) > 45) continue;
    INFO(row.name);
    std::vector<std::string> arguments = row.files;
    if (row.k != "null") arguments.insert(arguments.end(), {"--max-k", row.k});
    std::vector<std::string> build = arguments;
    build.insert(build.end(), {"--verify", "-o", "s.v"});
    check_outcome(scratch.shieldsynth(build), 0, "Verified by the independent checker");
    if (std::stoi(row.states) > 15) continue;
    arguments.insert(arguments.begin(), {"verify", "--shield", "s.v"});
    check_outcome(scratch.shieldsynth(arguments), 0, "Proved");
    ++proved;
  }
  CHECK(proved >= 4);
}

TEST_CASE("our own files are proved under each port option", "[verify]") {
  const VerifyFolder folder;
  for (const std::string options :
       {"--reset async --enable", "--reset sync-low --module guard", "--reset async-low",
        "--clock clock --reset none --suffix __1 --no-status"}) {
    INFO(options);
    const std::string ours = test::shell_quoted(test::program());
    check_outcome(folder.shell(fmt::format("{0} rules.txt {1} -o s.v -o s.aig >/dev/null && "
                                           "{0} verify rules.txt {1} --shield s.aig >/dev/null && "
                                           "{0} verify rules.txt {1} --shield - --report - <s.v",
                                           ours, options)),
                  0, "\"verified\": true");
  }
}

TEST_CASE("a wire, a constant and a shield for other rules are refuted", "[verify]") {
  const VerifyFolder folder;
  const test::Outcome wire =
      folder.verify_body("assign go_safe = go;", {"-o", "t.csv", "-o", "t.vcd", "--report", "r"});
  check_outcome(wire, 1, "correctness fails in step 2: the shield's output breaks the rule 'halt'");
  CHECK(folder.read("t.csv") == "stop,go,go_safe\n1,0,0\n0,1,1\n");
  CHECK_CONTAINS(folder.read("t.vcd"), "go_safe");
  CHECK_CONTAINS(folder.read("r"), "\"status\": \"refuted\"");
  CHECK_CONTAINS(folder.read("r"), "\"property\": \"correctness\"");
  check_outcome(folder.shieldsynth({"simulate", "rules.txt", "--trace", "t.csv"}), 0, "halt");

  check_outcome(folder.verify_body("assign go_safe = 0;"), 1, "transparency fails in step 1");

  folder.write("other.txt", "input stop, fog\noutput go\nrule r: always stop && fog -> next !go\n");
  REQUIRE(folder.shieldsynth({"other.txt", "-o", "other.v"}).code == 0);
  const test::Outcome other = folder.verify("other.v");
  check_outcome(other, 1, "breaks the rule 'halt'");
  CHECK_CONTAINS(other.err, "input 'fog' is no signal");
}

TEST_CASE("an output that breaks nothing yet is blamed on the rules it dooms", "[verify]") {
  const VerifyFolder folder;
  folder.write("rules.txt",
               "input stop\noutput go\nrule idle: always go -> go\n"
               "rule halt: always stop -> !go\nrule coast: always go -> next go\n");
  check_outcome(folder.verify_body("assign go_safe = go & ~stop;"), 1,
                "step 1: the shield's output lets the environment force a breach of one of the "
                "rules 'halt' and 'coast'");
  folder.write("rules.txt", "input stop\noutput go\nrule a: always go\nrule b: never go && stop\n");
  check_outcome(folder.verify("s.v"), 1, "a and b cannot be guaranteed");
}

TEST_CASE("a slow recovery is refuted for its bound alone", "[verify]") {
  const VerifyFolder folder;
  const std::string sulks = kHeld +
                            "reg sulk = 0; always @(posedge clk) sulk <= go & held & ~rst;\n"
                            "assign go_safe = go & ~held & ~sulk;";
  check_outcome(folder.verify_body(sulks), 0, "Proved");
  check_outcome(folder.verify_body(sulks, {"--max-k", "2"}), 0, "followed again within 2 steps");
  check_outcome(folder.verify_body(sulks, {"--max-k", "1"}), 1, "recovery fails in step 3");
}

TEST_CASE("a shield that gives up after a broken assumption is refuted", "[verify]") {
  const VerifyFolder folder;
  folder.write("rules.txt", "input stop\noutput go\nassume calm: never stop\nrule off: never go\n");
  check_outcome(folder.verify_body("assign go_safe = 0;"), 0, "these rules still hold: off");
  check_outcome(folder.verify_body("assign go_safe = stop;"), 1, "fallback fails in step 1");
}

TEST_CASE("resets, enables, undefined values and power-on values are judged", "[verify]") {
  const VerifyFolder folder;
  check_outcome(folder.verify_body(kHeld + kMasked), 0, "Proved");
  const std::string bad_reset = "reg held = 0; always @(posedge clk) held <= stop | rst;\n";
  check_outcome(folder.verify_body(bad_reset + kMasked, {"-o", "t.csv"}), 1, "transparency");
  CHECK(folder.read("t.csv") == "stop,go,go_safe,rst\n0,0,0,1\n0,1,0,0\n");
  check_outcome(folder.verify_body(kHeld + kMasked, {"--enable"}, ", input en"), 1, "step 2");
  check_outcome(folder.verify_body(kHeld + "assign go_safe = held ? 1'bx : go;"), 1, "undefined");
  check_outcome(folder.verify_body(kHeld + "wire open; assign go_safe = go & (open | ~held);"), 1,
                "undefined");
  check_outcome(folder.verify_body("reg free = 1; always @(posedge clk) free <= rst | ~stop;\n"
                                   "assign go_safe = go & free;"),
                0, "Proved");
  check_outcome(
      folder.verify_body(
          "reg held; always @(posedge clk) if (rst) held <= 0; else held <= stop;\n" + kMasked),
      0, "only from its first reset");
  check_outcome(
      folder.verify_body("reg held; always @(posedge clk) held <= held ^ stop;\n" + kMasked), 2,
      "no power-on value");
}

TEST_CASE("Verilog as people write it is proved", "[verify]") {
  const VerifyFolder folder;
  folder.write("a 'b; c/table.vh", "`define ROM 4'b0010\n");
  folder.write("a 'b; c/-s*.v",
               "\xEF\xBB\xBF`include \"table.vh\"\r\n"
               "(* keep_hierarchy *) module delay(input c, input d, output reg q);\r\n"
               "  initial q = 0; always @(posedge c) q <= d;\r\nendmodule\r\n"
               "module shield(clk, rst, stop, go, go_safe, copy);\r\n"
               "  input clk, rst, stop, go; output reg go_safe; output copy; wire held;\r\n"
               "  wire tick = clk; wire [3:0] rom = `ROM; assign copy = go_safe;\r\n"
               "  delay d(tick, stop && !rst, held);\r\n"
               "  always @* case ({held, go}) 0, 1: go_safe = rom[{held, go}];\r\n"
               "    2, 3: go_safe = 0; default: go_safe = 1'bx; endcase\r\nendmodule");
  check_outcome(folder.verify("a 'b; c/-s*.v"), 0, "Proved");
}

TEST_CASE("a file that cannot be judged is an error that says why", "[verify]") {
  const VerifyFolder folder;
  const auto clocked = [&](const std::string& event) {
    return folder.verify_body("reg held = 0; always @(" + event + ") held <= stop & ~rst;\n" +
                              kMasked);
  };
  check_outcome(clocked("negedge clk"), 2, "rising edge of the port 'clk'");
  check_outcome(clocked("posedge go"), 2, "rising edge of the port 'clk'");
  check_outcome(folder.verify_body("reg held; always @* if (stop) held = go;\n" + kMasked), 2,
                "latch");
  check_outcome(folder.verify_body("assign go_safe = go & ~go_safe;"), 2, "combinational loop");
  check_outcome(folder.verify_body("assign go_safe = go & stop; assign go_safe = ~go;"), 2,
                "two drivers");
  check_outcome(folder.verify_body("assign go_safe = 0; assign go_safe = go;"), 2, "two drivers");
  check_outcome(folder.verify_body("\n  assign = ;"), 2, "s.v:3:3: error: Yosys cannot read");
  check_outcome(folder.verify_body("missing m(go, go_safe);"), 2, "missing");
  check_outcome(folder.verify_body(kHeld + kMasked, {"--module", "other"}), 2, "no module 'other'");
  check_outcome(folder.verify("s.v", {"--clock", "tick"}), 2, "--clock");
  check_outcome(folder.verify("s.v", {"--suffix", "_ok"}), 2, "no output 'go_ok'");
  check_outcome(folder.verify("s.v", {"--reset", "none"}), 2, "has the port 'rst'");
  check_outcome(folder.verify("s.v", {"-o", "t.v"}), 2, ".csv or .vcd");
  check_outcome(folder.verify("s.v", {"--report", "s.v"}), 2, "s.v");
  check_outcome(folder.verify("none.v"), 2, "none.v");
  check_outcome(folder.verify(folder.write("empty.v", "\n")), 2, "the file is empty");
  check_outcome(folder.shieldsynth({"verify", "rules.txt"}), 2, "--shield");
  check_outcome(folder.shell("PATH=$PWD " + test::shell_quoted(test::program()) +
                             " verify rules.txt --shield s.v"),
                2, "apt install yosys");
  folder.write("rules.txt", "input stop\noutput go : 0..3\nrule r: never go == 2\n");
  check_outcome(folder.verify("s.v"), 2, "has 1 bit, but the signal 'go' has 2");
}

TEST_CASE("a proof that runs out of time is no pass", "[verify]") {
  const VerifyFolder folder;
  check_outcome(
      folder.verify_body(kHeld + "reg [59:0] age = 0; always @(posedge clk) age <= age + 1;\n"
                                 "assign go_safe = go & ~held | &age;",
                         {"--timeout", "0.5"}),
      3, "time limit");
  check_outcome(
      folder.verify_body("integer i; initial for (i = 0; i < 1; i = 0) ;\n" + kHeld + kMasked,
                         {"--timeout", "0.3"}),
      3, "time limit");
}

TEST_CASE("16 inputs and 16 outputs are proved, and a fault on one letter is found", "[verify]") {
  const test::Scratch scratch;
  std::string rules = "input ask : 0..65535\noutput give : 0..65535\nrule r: always give <= ask\n";
  scratch.write("rules.txt", rules);
  const std::string start =
      "module shield(input [15:0] ask, input [15:0] give, output [15:0] give_safe);\n"
      "assign give_safe = give > ask ";
  scratch.write("right.v", start + "? ask : give; endmodule");
  scratch.write("wrong.v",
                start + "&& {ask, give} != {16'd12345, 16'd54321} ? ask : give; endmodule");
  check_outcome(scratch.shieldsynth({"verify", "rules.txt", "--shield", "right.v", "--max-k", "1"}),
                0, "Proved");
  check_outcome(scratch.shieldsynth({"verify", "rules.txt", "--shield", "wrong.v", "-o", "t.csv"}),
                1, "'r'");
  CHECK(scratch.read("t.csv") == "ask,give,give_safe\n12345,54321,54321\n");

  rules.clear();
  std::string granted = "0";
  for (int n = 0; n < 16; ++n) {
    rules +=
        fmt::format("input req{0}\noutput gnt{0}\nrule asked{0}: always gnt{0} -> req{0}\n", n);
    if (n > 0) rules += fmt::format("rule alone{0}: never gnt{0} && ({1})\n", n, granted);
    granted = n == 0 ? "gnt0" : fmt::format("{} || gnt{}", granted, n);
  }
  scratch.write("bus.txt", rules + "rule serve: always req0 -> next (req0 -> gnt0)\n");
  check_outcome(scratch.shieldsynth({"bus.txt", "--verify"}), 0, "Verified");
}

}  // namespace shieldsynth

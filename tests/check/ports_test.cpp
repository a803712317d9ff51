// What `verify` makes of flags, latches, preferences and safe values, in files written by hand.
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace shieldsynth {
namespace {

/// The text that `verify` prints for a module with the usual ports, `ports` and `body`.
std::string verdict_text(const std::string& rules, const std::string& ports,
                         const std::string& body) {
  const test::Scratch scratch;
  scratch.write("rules.txt", rules);
  scratch.write("s.v",
                "module shield(input clk, input rst, " + ports + ");\n" + body + "\nendmodule\n");
  const test::Outcome outcome = scratch.shieldsynth({"verify", "rules.txt", "--shield", "s.v"});
  CHECK((outcome.code == 0) == outcome.out.starts_with("Proved"));
  return outcome.out + outcome.err;
}

}  // namespace

TEST_CASE("a flag that lies is refuted", "[verify]") {
  const auto with_flag = [](const std::string& flag, const std::string& value) {
    return verdict_text("input a, odd\noutput b\nrule r: always a -> next b\nassume s: never odd\n",
                        "input a, input odd, input b, output b_safe, output " + flag,
                        "reg p = 0, was = 0; always @(posedge clk) {p, was} <= rst ? 0 : {a, odd | "
                        "was};\nassign b_safe = b | p, " +
                            flag + " = " + value + ";");
  };
  for (const char* flag : {"deviating", "recovering", "breaks_r"}) {
    CHECK_CONTAINS(with_flag(flag, "p & ~b"), "These ports are truthful");
    CHECK_CONTAINS(with_flag(flag, "0"), "status fails in step 2: '" + std::string(flag));
    CHECK_CONTAINS(with_flag(flag, "p"), "status fails in step 2: '" + std::string(flag));
  }
  CHECK_CONTAINS(with_flag("assumption_broken", "odd | was"), "Proved");
  CHECK_CONTAINS(with_flag("assumption_broken", "odd"), "is low, though an assumption is broken");
  CHECK_CONTAINS(with_flag("assumption_broken", "odd | was | p"), "is high, though no assumption");
}

TEST_CASE("a latch is judged, and the rules read it", "[verify]") {
  const std::string rules =
      "kind permissive\ninput stop, clear\noutput go\nlatch hurt until clear\n"
      "rule r: always stop || hurt -> !go\n";
  const std::string ports = "input stop, input clear, input go, output go_safe";
  const auto with_next = [&](const std::string& next, const std::string& mask = "stop | hurt") {
    return verdict_text(rules, ports + ", output reg hurt = 0",
                        "assign go_safe = go & ~(" + mask + "); wire slip = go != go_safe;\n" +
                            "always @(posedge clk) hurt <= ~rst & " + next + ";");
  };
  CHECK_CONTAINS(with_next("~clear & (hurt | slip)"), "Proved");
  CHECK_CONTAINS(with_next("~clear & (hurt | slip)", "stop"), "correctness fails in step 2");
  CHECK_CONTAINS(with_next("~clear & slip"), "latch fails in step 3: the latch 'hurt' is low");
  CHECK_CONTAINS(with_next("(hurt | slip)"), "latch fails in step 2: the latch 'hurt' is high");
  CHECK_CONTAINS(verdict_text(rules, ports, "assign go_safe = 0;"), "no output 'hurt'");
}

TEST_CASE("safe values and preferences give way only where they must", "[verify]") {
  const auto sending = [](const std::string& steering, const std::string& value) {
    return verdict_text(
        "input top\noutput motor : {up, down, stop}" + steering +
            "\nrule r: never top && motor == up",
        "input top, input [1:0] motor, output [1:0] motor_safe",
        "wire wrong = motor == 3 || top && motor == 0; assign motor_safe = " + value + ";");
  };
  CHECK_CONTAINS(sending(" safe stop", "rst || wrong ? 2 : motor"), "gives way only where it must");
  CHECK_CONTAINS(sending(" safe stop", "wrong ? 2 : motor"), "reset fails in step 1");
  CHECK_CONTAINS(sending(" safe stop", "rst ? 2 : wrong ? 1 : motor"),
                 "steering fails in step 1: the safe value of 'motor' gives way");
  const std::string sinks = " safe stop\nprefer sink: motor == down";
  CHECK_CONTAINS(sending(sinks, "rst ? 2 : wrong ? 1 : motor"), "Proved");
  CHECK_CONTAINS(sending(sinks, "rst || wrong ? 2 : motor"), "the preference 'sink' gives way");
}

TEST_CASE("a long timer is proved from its Verilog under each port option", "[verify]") {
  const test::Scratch scratch;
  scratch.write(
      "rules.txt",
      "kind permissive\ninput trip, clear\noutput hi, lo safe false\nlatch hurt until clear\n"
      "rule first: throughout[99999] !hi\nrule shoot: never hi && lo\n"
      "rule dead: always fell(hi) -> throughout[99999] !lo\n"
      "rule off: always trip || hurt -> !hi\nassume rare: always trip -> next !trip\n");
  for (const std::vector<std::string>& options : std::vector<std::vector<std::string>>{
           {"--no-init"}, {"--reset", "async-low", "--enable"}, {"--no-status"}}) {
    INFO(options[0]);
    const auto run = [&](std::vector<std::string> arguments) {
      arguments.insert(arguments.end(), options.begin(), options.end());
      return scratch.shieldsynth(arguments).out;
    };
    CHECK_CONTAINS(run({"rules.txt", "--rule-flags", "--verify", "-o", "s.v"}), "by induction");
    CHECK_CONTAINS(run({"verify", "rules.txt", "--shield", "s.v"}), "the flags of 4 rules");
  }
}

TEST_CASE("a shield with a monitor is proved whether it is split or not", "[verify]") {
  const test::Scratch scratch;
  scratch.write("rules.txt",
                "input a, b\noutput x, y\nrule r: always a -> within[3] x\n"
                "rule s: always y -> next (y || b)\nassume calm: always a -> next !a\n");
  for (const std::string option : {"--split", "--no-split"}) {
    CHECK_CONTAINS(scratch.shieldsynth({"rules.txt", option, "--verify", "-o", "s.v"}).out,
                   "Verified");
    const std::string out = scratch.shieldsynth({"verify", "rules.txt", "--shield", "s.v"}).out;
    CHECK_CONTAINS(out, option == "--split" ? "in the same part" : "first wrong output.");
  }
  CHECK_CONTAINS(scratch.shieldsynth({"rules.txt", "--split", "--no-status", "--verify"}).out,
                 "Its k is not checked");
}

}  // namespace shieldsynth

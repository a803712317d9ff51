// What only large games bring about: threads, wide picks, and limits.
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/emit/verilog.hpp"
#include "support/catch.hpp"
#include "support/cross_check.hpp"
#include "support/paths.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

RuleAutomata map15_with(const std::vector<std::string>& rules, const Limits& limits) {
  std::vector<std::string> paths{test::source_path("specs/uav/map15.txt")};
  for (const std::string& rule : rules) paths.push_back(test::source_path("specs/uav/" + rule));
  Diagnostics warnings;
  const Context context(limits);
  return compile_rules(load_specification(paths, {}, context, warnings), context);
}

}  // namespace

TEST_CASE("the bytes are the same for any number of threads", "[threads]") {
  const auto verilog = [](unsigned threads) {
    const Shield shield = test::whole_shield(
        test::shield_of(map15_with({"ugs1.txt", "home.txt"}, {.threads = threads})));
    return emit_verilog(shield, {}, Context({.threads = threads}));
  };
  const bool same = verilog(1) == verilog(5);
  CHECK(same);
}

TEST_CASE("a limit that one thread meets among the gates stops the others cleanly", "[threads]") {
  const ExplicitShield shield = test::shield_of(map15_with({"home.txt"}, {}));
  const Netlist netlist = lower(shield.module, Context());
  int stopped = 0;
  for (int moment = 0; moment < 200; ++moment) {
    try {
      const Context context({.seconds = 1e-9 + 5e-5 * moment, .threads = 8});
      const bool same = lower(shield.module, context).gates == netlist.gates;
      CHECK(same);
    } catch (const Error& error) {
      CHECK(error.status() == Status::limit);
      ++stopped;
    }
  }
  CHECK(stopped > 0);
}

TEST_CASE("a move with more edges than a pick has bits is chosen from rightly", "[wide]") {
  const RuleAutomata ramp =
      test::parse({"output x : 0..63 from 32\nrule r: always x - prev(x) in -31..31\n"});
  CHECK(test::cross_check(ramp, plain::Arena(ramp, SIZE_MAX), Kind::admissible).mismatch.empty());
}

TEST_CASE("a limit names the stage, the largest rules and what to try") {
  // Some 100,000 states, whose language order alone takes a gigabyte.
  Diagnostics warnings;
  const Source source{
      "three.txt",
      "input a, b\noutput x : 0..31\nrule ramp: always x - prev(x) in -1..1\n"
      "rule ra: always a -> within[70] x == 0\nrule rb: always b -> within[71] x == 9\n"};
  const Context context({.bytes = resident_memory() + (150U << 20U)});
  const RuleAutomata specification =
      compile_rules(parse_specification({source}, {}, context, warnings), context);
  try {
    synthesize_explicitly(specification, {});
    FAIL("it fitted");
  } catch (const Error& error) {
    CHECK(error.status() == Status::limit);
    std::string text;
    for (const Diagnostic& diagnostic : error.diagnostics()) text += render(diagnostic);
    CHECK_CONTAINS(text, "error: stopped in the " + context.stage() + " stage");
    CHECK_CONTAINS(text, "note: 'rb' has 72 states");
    CHECK_CONTAINS(text, "shorter deadlines");
  }
}

}  // namespace shieldsynth

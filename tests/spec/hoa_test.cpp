#include "shieldsynth/emit/hoa.hpp"

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

const std::string kHoaHead = "HOA: v1\nStart: 0\nAP: 2 \"a\" \"b\"\ncontrollable-AP: 1\n";

std::string hoa_of(const std::string& acceptance, const std::string& body) {
  return kHoaHead + "Acceptance: " + acceptance + "\n--BODY--\n" + body + "\n--END--\n";
}

bool hoa_means(const std::string& hoa, const std::string& formula) {
  const RuleAutomata spec = test::parse({hoa, "rule r: " + formula + "\n"});
  const Automaton& read = spec.rules[0].automaton;
  const Automaton written = without_dead_ends(*spec.alphabet, spec.rules[1].automaton);
  return includes(*spec.alphabet, read, written) && includes(*spec.alphabet, written, read);
}

std::string hoa_failure(const std::string& hoa, const LoadOptions& options = {}) {
  try {
    test::parse({hoa}, options);
  } catch (const Error& error) {
    return std::string(status_name(error.status())) + " " + render(error.diagnostics()[0]);
  }
  return "";
}

TEST_CASE("HOA's ways to write one automaton") {
  const std::string hoa = GENERATE(
      hoa_of("0 t", "State: 0 [!0] 0 [0] 1 State: 1 \"wait\" [1&!0] 0 [0 & 1] 1"),
      hoa_of("0 t", "State: 0 0 1 0 1 State: 1 2 2 0 1 State: 2"),
      hoa_of("1 Fin(0)", "State: 0 0 1 0 1 State: 1 2 2 0 1 State: 2 {0} [t] 2"),
      hoa_of("2 Inf(!0) | Fin(1) & f", "State: 0 0 1 0 1 State: 1 2 2 0 1 State: 2 [t] 2 {0}"),
      hoa_of("1 Inf(0)",
             "State: 0 {0} [!0] 0 [t] 1 [f] 2 State: 1 {0} [1&!0] 0 [1] 1 State: 2 [f] 2"),
      "/* a /* nested */ one */ HOA: v1 Alias: @a 0 Alias: @both @a & !!1 tool: \"x\" \"1\" Start: "
      "7 "
      "Start: 8 AP: 2 \"a\" \"b\" controllable-AP: 1 Acceptance: 0 t --BODY-- State: [!@a] 7 7 8 "
      "State: [@a] 8 9 3 State: [(1&!0)] 9 7 8 State: [@both] 3 9 3 --END--");
  INFO(hoa);
  CHECK(hoa_means(hoa, "always a -> next b"));
  CHECK_FALSE(hoa_means(hoa, "always a -> b"));
}

TEST_CASE("Bad HOA is refused at its place") {
  CHECK_CONTAINS(hoa_failure(hoa_of("1 Inf(0)", "State: 0 [!1] 0 [1] 0 {0}")),
                 "5:1: error: this acceptance condition is no safety property");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 [2] 0")),
                 "7:11: error: unknown proposition 2");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 [@x] 0")), "unknown alias '@x'");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 0 0 0")), "2^2 letters, but this one has 3");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 [t] 0&1")), "alternating");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 State: 0")), "state 0 is defined twice");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 [t] 0 {0}")), "unknown acceptance set 0");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t spot-state-player: 0 1 1",
                                    "State: 0 [!0] 1 [0] 2 State: 1 [!1] 0 State: 2 [1] 0")),
                 "5:17: error: 'spot-state-player' says that this is a split game");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "--ABORT--")), "gave up");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t States: 2000000000", "")), "limit spec1:5:25");
  CHECK_CONTAINS(hoa_failure(hoa_of("0 t", "State: 0 [" + std::string(100000, '('))),
                 "nest deeper");
  const std::string whole = hoa_of("1 Inf(0)", "State: 0 \"s\" {0} /* c */ [!(0|1)] 0");
  for (std::size_t length = 1; length + 1 < whole.size(); ++length) {
    CHECK(hoa_failure(whole.substr(0, length)).starts_with("error"));
  }
}

TEST_CASE("A HOA file's outputs come from itself, another file or --outputs") {
  const std::string hoa =
      "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 0 t --BODY-- State: 0 [0|1] 0 --END--\n";
  CHECK_CONTAINS(hoa_failure(hoa), "name them with --outputs");
  CHECK_CONTAINS(hoa_failure(hoa, {.outputs = {"a", "c"}}), "--outputs names 'c'");
  CHECK(test::parse({hoa}, {.outputs = {"a"}}).alphabet->signals()[1].name == "a");
  const RuleAutomata spec = test::parse({hoa + hoa, "output a\n"});
  CHECK(spec.alphabet->signals()[1].name == "a");
  CHECK(spec.rules[1].name == "spec1_2");
}

TEST_CASE("Our HOA reads back as the same language") {
  const ExplicitShield shield =
      test::shield_of(test::parse({"input x : 0..255\noutput y : 0..255\noutput \"a\\b\"\n"
                                   "rule r: always y >= x && (y == 7 -> next \"a\\b\")\n"}),
                      Kind::permissive);
  const std::string hoa = emit_hoa(test::whole_shield(shield), {}, Context());
  CHECK_CONTAINS(hoa, "Alias: ");
  const RuleAutomata back = test::parse({hoa});
  REQUIRE(back.alphabet->signals()[16].name == "a\\b");
  REQUIRE(back.rules[0].automaton.size() == 2);
  for (Code code = 0; code < 1U << 16U; code += 7) {
    Letter bits(17);
    for (unsigned bit = 0; bit < 16; ++bit) bits[bit] = (code >> bit) & 1U;
    REQUIRE((back.rules[0].automaton.step(*back.alphabet, kInitialState, bits) != kNoState) ==
            (code >> 8U >= (code & 255U)));
  }
}

TEST_CASE("Spot and we read each other's HOA, and agree on what is a safety property") {
  const test::Scratch scratch;
  if (!test::need_tool("autfilt")) return;
  const std::string made =
      GENERATE(as<std::string>(), "randaut -n25 --seed=1 -Q2..5 -e0.3 -A t a b c",
               "randaut -n25 --seed=2 -Q1..3 -e0.2 -D -a0.5 -A 'random 1..3' a b c",
               "randltl -n40 --seed=3 --tree-size=12 a b c | ltl2tgba -D -G -C -Hi",
               "randltl -n-1 --seed=4 --tree-size=15 a b c | ltlfilt --syntactic-safety -n25 | "
               "ltl2tgba -B --low -Hk");
  INFO(made);
  const std::string stream = scratch.shell(made).out;
  int compared = 0;
  for (std::size_t at = 0, end = 0; (end = stream.find("--END--\n", at)) != std::string::npos;
       at = end + 8) {
    const std::string hoa = stream.substr(at, end + 8 - at);
    INFO(hoa);
    scratch.write("in.hoa", hoa);
    std::optional<ExplicitShield> shield;
    const std::string nothing = "HOA: v1 Start: 0 Acceptance: 0 f --BODY-- State: 0 --END--";
    try {
      shield =
          synthesize_explicitly(test::parse({hoa, "output a, b, c\n"}), {.kind = Kind::permissive})
              .shield;
    } catch (const Error& error) {
      CHECK_CONTAINS(error.what(), "no safety property");
      // The monitor is the smallest safety property that holds the language.
      CHECK(scratch.shell("autfilt -M in.hoa | autfilt -q --equivalent-to=in.hoa").code == 1);
      continue;
    }
    scratch.write("out.hoa",
                  shield ? emit_hoa(test::whole_shield(*shield), {}, Context()) : nothing);
    CHECK(scratch.shell("autfilt -q --equivalent-to=in.hoa out.hoa").code == 0);
    ++compared;
  }
  CHECK(compared >= 8);
}

}  // namespace
}  // namespace shieldsynth

// Safety games in AIGER as specifications.
#include <filesystem>
#include <string>
#include <vector>

#include "same_rules.hpp"
#include "support/catch.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// The latch holds `a`, and the output is high if `b` does not follow it.
const std::string kAnswerGame = "aag 4 2 1 1 1\n2\n4\n6 2\n8\n8 6 5\n";

std::string game_error(const std::vector<std::string>& texts, const LoadOptions& options = {}) {
  try {
    test::read_specification(texts, options);
  } catch (const Error& error) {
    return render(error.diagnostics().at(0));
  }
  return "no error";
}

}  // namespace

TEST_CASE("a game allows what the same rule in our language allows", "[game]") {
  const test::Scratch scratch;
  const std::string names = "i0 a\ni1 controllable_b\no0 err\nc\nA comment.\n";
  scratch.write("rule.txt",
                "input a\noutput controllable_b\nrule r: always a -> next controllable_b\n");
  scratch.write("text.aag", kAnswerGame + names);
  scratch.write("binary.aig", "aig 4 2 1 1 1\n2\n8\n\x02\x01" + names);
  scratch.write("windows.aag",
                "\xEF\xBB\xBF"
                "aag 4 2 1 1 1\r\n2\r\n4\r\n6 3 1\r\n8\r\n8 7 5\r\ni0 a\r\ni1 controllable_b");
  for (const std::string file : {"text.aag", "binary.aig", "windows.aag"}) {
    test::check_same_rules(scratch, {file}, {"rule.txt"});
  }
  scratch.write("unnamed.aag", kAnswerGame);
  scratch.write("unnamed.txt", "input i0\noutput i1\nrule r: always i0 -> next i1\n");
  test::check_same_rules(scratch, {"unnamed.aag", "--outputs", "i1"}, {"unnamed.txt"});
}

TEST_CASE("bad states are rules, constraints are assumptions, and bits make words", "[game]") {
  const std::string game =
      "aag 7 4 0 1 3 2 1\n2\n4\n6\n8\n1\n10\n12\n15\n10 6 8\n12 2 9\n14 2 4\n"
      "i0 a\ni1 c\ni2 x[1]\ni3 x[0]\nb0 not_three\n";
  const Specification specification = test::read_specification({game}, {.outputs = {"x"}});
  REQUIRE(specification.signals.size() == 3);
  CHECK(specification.signals[2].type.width() == 2);
  CHECK(specification.rules.at(0).name == "not_three");
  CHECK(specification.rules.at(1).name == "spec1_2");
  CHECK(specification.assumptions.at(0).name == "spec1_constraint");

  const test::Scratch scratch;
  scratch.write("game.aag", game);
  const std::string signals = "input a, c\noutput x : 0..3\n";
  scratch.write("rules.txt", signals +
                                 "rule r: never x == 3\nrule s: always a -> x in {1, 3}\n"
                                 "assume apart: never a && c\n");
  test::check_same_rules(scratch, {"game.aag", "--outputs", "x"}, {"rules.txt"});
  scratch.write("typed.txt", signals + "rule more: never x == 2\n");
  test::check_same_rules(scratch, {"game.aag", "typed.txt"}, {"rules.txt", "typed.txt"});
}

TEST_CASE("a game that cannot be read says why", "[game]") {
  const std::string named = "i0 a\ni1 controllable_b\n";
  CHECK_CONTAINS(game_error({kAnswerGame}), "name them with --outputs");
  CHECK_CONTAINS(game_error({kAnswerGame + named}, {.outputs = {"z"}}), "'z', which is no signal");
  CHECK_CONTAINS(game_error({kAnswerGame + "i0 a\ni1 a[1]\n"}), "spec1:3: error: two inputs");
  CHECK_CONTAINS(game_error({kAnswerGame + "i0 a[4096]\n"}), "limit of 4096 bits");
  CHECK_CONTAINS(game_error({"aag 1 1 0 2 0\n2\n2\n3\n"}), "this circuit has 2 outputs");
  CHECK_CONTAINS(game_error({"aag 1 1 0 0 0 0 0 1\n2\n1\n2\n"}), "justice or fairness");
  CHECK_CONTAINS(game_error({"aag 4 2 1 1 1\n2\n4\n6 2 6\n8\n8 6 5\n" + named}),
                 "spec1:4: error: the latch 'l0' has no initial value");
  CHECK_CONTAINS(game_error({kAnswerGame + named, kAnswerGame + "i0 a[0]\ni1 a[1]\n"}),
                 "'a' has 2 bits here, but 1 in spec1");
}

TEST_CASE("the games of SYNTCOMP are read", "[game]") {
  const auto folder = test::need_shared("corpus/syntcomp");
  if (!folder) return;
  std::size_t games = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
    if (entry.path().extension() != ".aag") continue;
    INFO(entry.path());
    Diagnostics warnings;
    const Specification game = load_specification({entry.path()}, {}, Context(), warnings);
    CHECK(game.rules.size() == 1);
    CHECK(warnings.empty());
    for (const Signal& signal : game.signals) {
      CHECK(signal.is_output() == signal.name.starts_with("controllable_"));
    }
    ++games;
  }
  CHECK(games >= 33);
}

}  // namespace shieldsynth

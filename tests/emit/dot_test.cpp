#include "shieldsynth/emit/dot.hpp"

#include <fmt/format.h>

#include "shieldsynth/automata/guard.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

TEST_CASE("A guard, read as a rule, means what it was written from") {
  const std::string signals =
      "map m {\nwaypoints 1..6\nzone z = 2, 3\n}\ninput a\ninput n : -3..4\n"
      "input p : m\noutput e : {u, v, w}\n";
  const std::vector<std::string> atoms = {"a",          "!a",     "n < 0",  "n == 2",
                                          "n in -1..2", "n != 3", "p in z", "p in {1, 6}",
                                          "p != 4",     "e == u", "e != w"};
  test::Dice dice(1);
  for (int round = 0; round < 200; ++round) {
    std::string formula = dice.one_of(atoms);
    for (int more = dice.between(0, 5); more > 0; --more) {
      const auto connective = dice.one_of<std::string>({"&&", "||", "<->"});
      formula = fmt::format("({}) {} {}", formula, connective, dice.one_of(atoms));
    }
    const auto letters = [](const RuleAutomata& spec, std::size_t back) {
      const Automaton& rule = spec.rules[spec.rules.size() - back].automaton;
      Diagrams& diagrams = spec.alphabet->diagrams();
      return rule.empty() ? kFalse
                          : diagrams.conjunction(valid_letters(*spec.alphabet),
                                                 allowed_letters(diagrams, rule.shape(0)));
    };
    const std::string first = fmt::format("{}rule f: always {}\n", signals, formula);
    const RuleAutomata spec = test::parse({first});
    const std::string guard = GuardWriter(*spec.alphabet)(letters(spec, 1));
    INFO(formula << "  written as  " << guard);
    const RuleAutomata both = test::parse({fmt::format("{}rule g: always {}\n", first, guard)});
    REQUIRE(letters(both, 1) == letters(both, 2));
  }
}

TEST_CASE("Graphviz draws the specification, and names stay text") {
  const test::Scratch scratch;
  const ExplicitShield shield = test::shield_of(
      test::parse({"input \"\\N&lt;\", b\noutput light : {red, green}\n"
                   "assume calm: never b\nrule r: always \"\\N&lt;\" -> next light == red\n"}));
  scratch.write("s.dot", emit_dot(test::whole_shield(shield), {}, Context()));
  const test::Outcome drawn = scratch.shell("dot -Tsvg s.dot");
  CHECK(drawn.err.empty());
  CHECK_CONTAINS(drawn.out, "\\N&amp;lt; &amp;&amp; !b &amp;&amp; light == red");
  CHECK_CONTAINS(drawn.out, "assumption broken");
}

}  // namespace
}  // namespace shieldsynth

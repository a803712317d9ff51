#include "shieldsynth/observe/observers.hpp"

#include <fmt/format.h>

#include <array>
#include <random>

#include "shieldsynth/automata/language_order.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

constexpr const char* kSignals = "input a, b\ninput n : 1..3 from 2\noutput c, d\n";

Observers observers_of_rule(const std::string& formula) {
  return observe(read_specification({kSignals + ("rule r: " + formula)}), Context());
}

/// The rule with its observer as a circuit, which the explicit engine must unfold.
Automaton unfolded(const RuleAutomata& translated) {
  Specification specification = translated.source;
  Observers observers = observe(specification, Context());
  specification.rules.back().body = std::make_shared<const RuleBody>(CircuitRule{
      std::make_shared<const ir::Module>(observers.module), observers.rules.back().breach});

  return automaton_of(specification.rules.back(), translated);
}

class FormulaMaker {
 public:
  explicit FormulaMaker(unsigned seed) : random_(seed) {}

  /// With `endless`, it may hold operators that cannot stand under a negation.
  std::string formula(unsigned depth, bool endless) {
    constexpr std::array kSteps{"a",
                                "b",
                                "c",
                                "d",
                                "!c",
                                "rose(c)",
                                "prev(a && d)",
                                "n > prev(n)",
                                "prev(prev(n + b)) == 2"};
    if (depth == 0) return kSteps[random_() % kSteps.size()];
    const auto bound = random_() % 4;
    const auto form = random_() % (endless ? 12 : 10);
    const std::string f = formula(random_() % depth, endless && form > 2);
    const std::string g = formula(depth - 1, endless && form > 1);
    constexpr std::array kForms{"!({1})",
                                "({0}) <-> ({1})",
                                "({0}) -> ({1})",
                                "({0}) && ({1})",
                                "({0}) || ({1})",
                                "next[{2}] ({1})",
                                "within[{2}] ({1})",
                                "throughout[{2}] ({1})",
                                "({1}) until[{2}] ({0})",
                                "(throughout[{2}] ({0})) || (({0}) until[2] ({1}))",
                                "({1}) until ({0})",
                                "always ({1})"};
    return fmt::format(fmt::runtime(kForms[form]), f, g, bound);
  }

 private:
  std::mt19937 random_;
};

void check_against_translation(const std::string& rule) {
  INFO(rule);
  const RuleAutomata rules = parse({kSignals + rule});
  const Automaton& translated = rules.rules.back().automaton;
  const Automaton observed = unfolded(rules);
  REQUIRE(includes(*rules.alphabet, observed, translated));
  REQUIRE(includes(*rules.alphabet, translated, observed));
}

}  // namespace

TEST_CASE("an observer allows the traces that the rule's automaton allows") {
  for (unsigned seed = 0; seed < 900; ++seed) {
    check_against_translation((seed % 3 == 0 ? "rule r: next[0] (" : "rule r: always (") +
                              FormulaMaker(seed).formula(1 + seed / 3 % 3, true) + ")");
  }
  check_against_translation("rule r: always (throughout[3] a) -> next[5] c");
  check_against_translation("rule r: always (throughout[3] a) -> next[3] within[1] c");
  check_against_translation(
      "automaton r {\ninitial s\ns -> t when a && rose(c)\ns -> s otherwise\nt -> s when d\n"
      "t -> t when !d && n == 1\n}");
}

TEST_CASE("a deadline, a hold and their usual combinations take one counter") {
  for (const char* formula :
       {"always a -> within[900000] c", "always a -> throughout[900000] c",
        "always a -> c until[900000] b", "never throughout[900000] c", "within[900000] c",
        "always a -> (throughout[900000] c) || (c until[900000] b)", "next[900000] c",
        "always (throughout[900000] a) -> next[900000] c"}) {
    INFO(formula);
    const Observers observers = observers_of_rule(formula);
    CHECK(observers.counters.size() == 1);
    CHECK(observers.module.register_bits() == 20);
  }
  CHECK(observers_of_rule("always a -> next[4096] c").module.register_bits() == 4096);
  CHECK(observers_of_rule("always (rose(c) -> d) && (fell(c) -> !d)").module.register_bits() == 1);
}

TEST_CASE("an observer is refused where edges overlap, or a delay is too long") {
  CHECK_THROWS_WITH(
      observe(read_specification({std::string(kSignals) +
                                  "automaton r {\ninitial s\ns -> s when a\ns -> t when "
                                  "c\nt -> s\n}"}),
              Context()),
      "the edges on lines 6 and 7 overlap: both match a=true c=true, but one leads to "
      "'s' and the other to 't'");
  CHECK_THROWS_AS(observers_of_rule("always a -> next[70000] c"), Error);
}

}  // namespace shieldsynth::test

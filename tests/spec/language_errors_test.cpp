// The exact messages for faults in the language, and its limits.
#include <fmt/format.h>

#include "language_support.hpp"
#include "support/paths.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

constexpr const char* kErrorPrelude = R"(
input a
output b
output x : 0..9
output light : {red, amber, green}
output loc : site
map site {
  waypoints 1..4
  zone roz = 2
})";

std::string many(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(text), i, i + 1);
  return all;
}

}  // namespace

TEST_CASE("each fault gets its place and its cause", "[language][errors]") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {"ouput c", "1:1: error: unknown statement 'ouput'; did you mean 'output'?"},
      {"always a", "1:1: error: a formula needs a name: 'rule NAME: always ...'"},
      {"assume always a", "1:8: error: the formula needs a name: 'assume NAME: ...'"},
      {"rule r: a &&\nrule s: b", "1:13: error: expected a name or a value after '&&'"},
      {"rule r: a\n  && b",
       "2:3: error: a statement goes on only after an operator; move '&&' to the end of the line "
       "before"},
      {"rule r: (a || b\nrule s: b", "1:9: error: this '(' is never closed"},
      {"rule r: a → b",
       "1:11: error: expected an operator or the end of the line, not '→'; did you mean '->'?"},
      {"rule r: x = 1",
       "1:11: error: expected an operator or the end of the line, not '='; did you mean '=='?"},
      {"rule r: a |-> b",
       "1:11: error: expected an operator or the end of the line, not '|->'; did you mean '->'?"},
      {"rule r: a == 1'b1",
       "1:15: error: expected an operator or the end of the line, not '''; a number has no width, "
       "as in 5, 0b101 or 0x5"},
      {"rule r: a -> ##3 b",
       "1:13: error: expected a name or a value after '->'; '#' starts a comment, and a delay is "
       "'next[n]'"},
      {"input [3:0] duty",
       "1:7: error: expected a signal's name, not '['; a bus is written 'x : bits[4]', or as "
       "numbers, 'x : 0..15'"},
      {"rule r: $fell(a)",
       "1:9: error: expected a name or a value, not '$'; 'rose', 'fell', 'stable' and 'prev' have "
       "no '$'"},
      {"rule r: not a",
       "1:13: error: expected an operator or the end of the line, not 'a'; for 'not', write '!'"},
      {"rule r: loc == roz", "1:16: error: 'roz' is a zone, not a waypoint; test it with 'in'"},
      {"rule r: at in Lake\noutput at : m\nmap m {\nwaypoints Lake, Hill\n}",
       "1:15: error: 'Lake' is a waypoint, not a zone; compare with '=='"},
      {"rule r: at == WP-1\noutput at : m\nmap m {\nwaypoints \"WP-1\", Hill\n}",
       "1:15: error: this reads as a sum; write the name in quotes: \"WP-1\""},
      {"rule r: at in No-fly\noutput at : m\nmap m {\nwaypoints 1, 2\nzone \"No-fly\" = 1\n}",
       "1:15: error: this reads as a sum; write the name in quotes: \"No-fly\""},
      {"rule r: \"a", "1:9: error: this quote is never closed"},
      {"rule r: within[1.5] b", "1:16: error: '1.5' is not a whole number"},
      {"rule r: 1 < x < 3",
       "1:15: error: comparisons cannot be chained; join them with '&&', or use brackets"},
      {"rule r: within b", "1:9: error: 'within' needs a bound, as in 'within[5]'"},
      {"rule r: within[1 - 2] b", "1:16: error: a bound cannot be negative, and this is -1"},
      {"rule r: always x",
       "1:16: error: expected a condition, but 'x' is a number; compare it with something"},
      {"rule r: never red", "1:15: error: expected a signal, but 'red' is a value of 'light'"},
      {"rule r: light == blue",
       "1:18: error: unknown value 'blue'; there are red, amber and green"},
      {"rule r: light == loc",
       "1:9: error: one of '{red, amber, green}' cannot be compared with a waypoint of 'site'"},
      {"rule r: light + 1 == 2",
       "1:9: error: expected a number, but 'light' is one of '{red, amber, green}'"},
      {"rule r: loc == 5", "1:16: error: unknown waypoint '5'; there are 1..4"},
      {"rule r: loc in rzo", "1:16: error: unknown zone 'rzo'; did you mean 'roz'?"},
      {"rule r: x in 5..2", "1:14: error: the range 5..2 is empty; the lower end comes first"},
      {"rule r: x * x == 4", "1:9: error: a signal can be multiplied only by a constant"},
      {"rule r: a -> eventually b",
       "1:14: error: 'eventually' is no safety property: no step could break it; give it a "
       "deadline "
       "with 'within[n]', or make it a goal, as in 'goal NAME: always f -> eventually g'"},
      {"rule r: never a until b",
       "1:17: error: 'until' under a negation is no safety property: no step could break it; bound "
       "it with 'until[n]'\nspec1:1:9: note: this 'never' negates it"},
      {"rule r: a <-> never b",
       "1:15: error: 'never' under a negation is no safety property: no step could break it; bound "
       "it with 'throughout[n] !...'\nspec1:1:11: note: this '<->' negates it"},
      {"rule r: a\nassume r: a",
       "2:8: error: the name 'r' is taken\nspec1:1:6: note: it is given here first"},
      {"rule x_valid: a",
       "1:6: error: the name 'x_valid' is taken by the rule of an output's type"},
      {"const N = M\nconst M = N + 1", "2:11: error: 'N' is defined by itself"},
      {"const N = 1\nconst N = 2",
       "2:7: error: 'N' is 2 here, but has another value already\nspec1:1:7: note: it is 1 here"},
      {"input next",
       "1:7: error: expected a signal's name, but 'next' is a keyword; as a name, write it in "
       "quotes: \"next\""},
      {"input c, c",
       "1:10: error: 'c' is declared twice\nspec1:1:7: note: the other declaration is here"},
      {"input c : {u, u}", "1:15: error: 'u' is listed twice"},
      {"input c : 0..3 from 4", "1:21: error: 4 is not a number in 0..3"},
      {"input c : stie\nrule r: c == 1",
       "1:11: error: unknown type or map 'stie'; did you mean 'site'?"},
      {"input c d\nrule r: c && d",
       "1:9: error: expected ',', ':' or the end of the line, not 'd'"},
      {"automaton m {\n s -> s\n}", "1:11: error: the automaton needs a line 'initial STATE'"},
      {"automaton m {\n initial s\nrule r: a", "1:13: error: this '{' is never closed"},
      {"automaton m {\n initial s\n s -> s if a\n s - s\n}",
       "3:9: error: expected 'when' or 'otherwise', not 'if'\nspec1:4:4: error: expected '->', not "
       "'-'"},
      {"map m {\n waypoint 1..3\n}",
       "2:2: error: unknown word 'waypoint' in a map; did you mean 'waypoints'?"},
      {"map m {\n waypoints dock, shed\n dock -- sehd\n}",
       "3:10: error: unknown waypoint 'sehd'; did you mean 'shed'?"},
  }));
  CHECK(refusal_of([source = text] { parse({source, kErrorPrelude}); }) == "spec1:" + expected);
}

TEST_CASE("declarations that disagree across files show both places", "[language][errors]") {
  const auto clash = [](const std::string& first, const std::string& second) {
    return refusal_of([&] { parse({first, second}); });
  };
  const std::string other = "\nspec1:1:8: note: the other declaration is here";
  CHECK(clash("output p", "input p") ==
        "spec2:1:7: error: 'p' is an input here, but an output in spec1" + other);
  CHECK(clash("output p : 0..1", "output p") ==
        "spec2:1:8: error: 'p' is a Boolean here, but a number in 0..1 in spec1" + other);
  CHECK(clash("output p from true", "output p from false") ==
        "spec2:1:8: error: 'p' is from false here, but from true in spec1" + other);
  CHECK_CONTAINS(clash("output p : 0..3", "dfa 1 0 1 1 0 1\n1\n\n1 1\n1 p\n"),
                 "'p' is a number in 0..3 here, but a Boolean in spec2");
}

TEST_CASE("a definition must fit a constant", "[language][errors]") {
  const auto defined = [](const std::string& name, const std::string& value) {
    return refusal_of([&] {
      parse({"const LIMIT = 2\noutput b\nrule r: within[LIMIT] b"}, {.defines = {{name, value}}});
    });
  };
  CHECK_CONTAINS(defined("LIMTI", "3"),
                 "--define names 'LIMTI', but there is no such constant; did you mean 'LIMIT'?");
  CHECK(defined("LIMIT", "2.5") == "spec1:3:16: error: 'LIMIT' is not a whole number; it is 2.5");
  CHECK(defined("LIMIT", "soon") ==
        "spec1:3:16: error: expected a number, but 'LIMIT' is 'soon'\n"
        "--define LIMIT:1:1: note: it gets that value here");
}

TEST_CASE("a state with no way in or out gets a warning", "[language][errors]") {
  Diagnostics warnings;
  parse_specification(
      {{"s", "output b\nautomaton m {\ninitial idle\nidle -> bsuy\nbusy -> idle\n}"}}, {},
      Context(), warnings);
  CHECK(summarized(warnings) ==
        "s:4:9: warning: no edge leaves the state 'bsuy', so every step there is a breach; did you "
        "mean 'busy'?\ns:5:1: warning: no edge leads to the state 'busy'; did you mean 'bsuy'?");
}

TEST_CASE("what is past a limit is refused", "[language][errors]") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"rule r: within[0x1000000000001] b", "the bound 281474976710657 is past"},
      {"rule r: x < 0x10000000000000000000000001", "this number is past"},
      {"rule r: 0x8000000000000000000000000 * x > 0", "this product can pass"},
      {"rule r: next[0x800000000001] next[0x800000000000] b", "looks ahead more steps"},
      {"rule r: " + std::string(100'000, '('), "nesting is deeper"},
      {"rule r: " + std::string(100'000, '!'), "nesting is deeper"},
      {"rule r: " + many("a -> ", 1000) + "b", "nesting is deeper"},
      {"rule r: " + many("prev(", 17) + "a" + many(")", 17), "looks back more steps"},
      {"rule r: b" + many(" || (within[2] next[{0}] a)", 2001), "more temporal operators"},
      {"rule r: " + many("(", 60) + "a" + many(" in 0..1)", 60), "more parts"},
      {"rule r: " + many("(", 60) + "a" + many(" in {{0, 1}})", 60), "more parts"},
      {many("const C{0} = C{1}\n", 1000), "constants are nested deeper"},
      {many("rule r{0}: a\n", 100'001), "more rules"},
      {"input wide : -1..0x8000000000000000", "needs 65 bits"},
      {"input w[257] : bits[4096]", "more bits than"},
      {"map m { waypoints 1..4000000000 }", "more waypoints"},
      {"map m {\nwaypoints 1..9999\n1..9999 -- 1..9999\n}", "more legs"},
  }));
  CHECK_CONTAINS(refusal_of(
                     [source = text] {
                       parse({source, kErrorPrelude});
                     },
                     Status::limit),
                 cause);
}

TEST_CASE("a damaged file is read or refused with a place", "[language][errors]") {
  const std::string whole = read_file(source_path(GENERATE(
      "specs/arbiter.txt", "specs/traffic.txt", "specs/amba/g8.txt", "specs/uav/map8.txt")));
  Dice dice(whole.size());
  for (int round = 0; round < 500; ++round) {
    std::string text = whole;
    for (int edit = dice.between(1, 3); edit > 0; --edit) {
      text.replace(dice.below(text.size()), dice.below(8),
                   whole.substr(dice.below(whole.size()), dice.below(8)));
    }
    INFO(text);
    try {
      parse({text});
    } catch (const Error& error) {
      REQUIRE(exit_code(error.status()) < exit_code(Status::internal));
      REQUIRE(error.diagnostics().at(0).where.line > 0);
    }
  }
}

}  // namespace shieldsynth::test

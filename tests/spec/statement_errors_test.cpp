// The exact messages for faults in words, times, loops, defs, variables and steering.
#include <fmt/format.h>

#include "language_support.hpp"

namespace shieldsynth::test {
namespace {

constexpr const char* kStatementPrelude = R"(input a
output b, g[3]
output x : 0..9
output w : bits[100]
output light : {red, amber, green}
output loc : site
map site { waypoints 1..4 })";

std::string statement_refusal(const std::string& text, Status status = Status::error) {
  return refusal_of([&] { read_specification({text, kStatementPrelude}); }, status);
}

}  // namespace

TEST_CASE("each fault of a statement gets its place and its cause", "[language][errors]") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {"const T = 2 us", "1:11: error: a time needs a clock; add a line such as 'clock 100 MHz'"},
      {"clock 100 MHz\nconst T = 25 ns",
       "2:11: error: 25 ns is no whole number of steps at 100 MHz; the nearest are 2 (20 ns) and 3 "
       "(30 ns). Round a dead time up, and a deadline down"},
      {"clock 100 mhz\nconst T = 2 us",
       "1:11: error: expected 'Hz', 'kHz', 'MHz' or 'GHz', not 'mhz'"},
      {"clock 0 Hz", "1:7: error: a clock must be above zero"},
      {"clock 1 Hz\nclock 2 Hz",
       "2:7: error: there is another clock already\nspec1:1:7: note: it is given here"},
      {"const F = 1 s\nclock F Hz", "1:11: error: the clock cannot depend on a time"},
      {"kind lax", "1:6: error: expected 'admissible', 'k-stabilizing' or 'permissive', not 'lax'"},
      {"kind permissive\nkind admissible",
       "2:6: error: there is another kind already\nspec1:1:6: note: it is given here"},
      {"input d : bits", "1:11: error: 'bits' needs a width, as in 'bits[8]'"},
      {"input d[7:0]",
       "1:8: error: an array has a size, as in 'd[8]'; a word is written 'd : bits[8]'"},
      {"input d : bits[4] from 16", "1:24: error: 16 is not a word of 4 bits"},
      {"input d[2] from {true}", "1:17: error: expected 2 values, one for each signal, not 1"},
      {"input d safe false",
       "1:9: error: only an output has a safe value, as nothing else is corrected"},
      {"rule r: always w < 3",
       "1:16: error: expected a number, but 'w' is a word of 100 bits; select up to 64 of them, as "
       "in 'x[7:0]'"},
      {"rule r: always w == -1",
       "1:21: error: expected a word of 100 bits, but '-1' is a number; it can be -1"},
      {"rule r: always w == w[79:0]",
       "1:21: error: expected a word of 100 bits, but 'w[79:0]' is a word of 80 bits"},
      {"rule r: always w == 0x20000000000000000000000000",
       "1:21: error: this number has 102 bits, and 'w' only 100"},
      {"rule r: always w[100]", "1:18: error: 'w' has no bit 100; it has 0 to 99"},
      {"rule r: always w[0:7] == 1", "1:16: error: the higher bit comes first: write [7:0]"},
      {"rule r: always a[0]",
       "1:16: error: expected an array, bits or a number, but 'a' is a Boolean"},
      {"rule r: always x / 0 == 1", "1:20: error: a divisor must be positive, and this is 0"},
      {"rule r: always 9 % x == 1", "1:20: error: a divisor must be a constant"},
      {"rule r: always min(x) == 1", "1:16: error: 'min' takes 2 or more operands, not 1"},
      {"rule r: always light == (a ? red : blue)",
       "1:36: error: unknown value 'blue'; there are red, amber and green"},
      {"rule r: always g", "1:16: error: expected a signal, but 'g' is an array; give it an index"},
      {"rule r: always g[x]",
       "1:18: error: an index must be a constant, and 'x' is none; to choose by a signal, write "
       "'any(i in 0..3: x == i && a[i])'"},
      {"for i in 0..9 {\nrule r: always g[i + 1]\n}",
       "2:16: error: 'g' has no element 3; its first is 0, and its last 2\nspec1:1:5: note: in the "
       "round where 'i' is 2"},
      {"for i in 3..0 { rule r: a }",
       "1:10: error: the range 3..0 is empty; the lower end comes first"},
      {"for i 0..2 {\ninput q\nrule r: always q\n}\nrule s: always q[0]",
       "1:7: error: expected 'in', not '0'"},
      {"for i in 0..2 {\nrule r: always a &\n}\nrule s: always a",
       "2:18: error: expected an operator or the end of the line, not '&'; did you mean '&&'?"},
      {"for i in 0..2 {\nrule r: always a", "1:15: error: this '{' is never closed"},
      {"for i in 0..2 {\nsplit\n}",
       "2:1: error: 'split' cannot be repeated; move it out of the 'for'"},
      {"rule r: always all(i in 0..2: g[i] && zzz)",
       "1:39: error: unknown name 'zzz'\nspec1:1:20: note: in the round where 'i' is 0"},
      {"def on(s) = always s\nfor i in 0..1 {\nrule r: on(x)\n}",
       "1:20: error: expected a condition, but 's' is a number; compare it with "
       "something\nspec1:3:9: note: 'on' is used here\nspec1:2:5: note: in the round where 'i' is "
       "0"},
      {"def on(s) = always s\nrule r: on(lihgt)",
       "2:12: error: unknown name 'lihgt'; did you mean 'light'?"},
      {"def d = light == rde\nrule r: always d",
       "1:18: error: unknown value 'rde'; did you mean 'red'?\nspec1:2:16: note: 'd' is used here"},
      {"def d = e\ndef e = prev(d)\nrule r: always d",
       "2:14: error: 'd' is defined by itself; for a value that depends on its own past, write a "
       "'var'\nspec1:1:9: note: 'e' is used here\nspec1:3:16: note: 'd' is used here"},
      {"def d(p) = p\nrule r: always d",
       "2:16: error: 'd' takes 1 argument, not 0\nspec1:1:5: note: it is declared here"},
      {"rule r: always stabel(a)", "1:16: error: unknown def 'stabel'; did you mean 'stable'?"},
      {"rule r: always abz(a)", "1:16: error: unknown def 'abz'; did you mean 'abs'?"},
      {"def max(p) = p", "1:5: error: 'max' is built in; take another name"},
      {"var v : 0..3 = v + 1",
       "1:5: error: 'v' depends on its own value in the same step; read the last one with "
       "'prev(v)'"},
      {"var u = once[2] v\nvar v = rose(u)",
       "1:5: error: 'u' depends on its own value in the same step, through 'v'; read the last one "
       "with 'prev(v)'"},
      {"var v = x + 1",
       "1:9: error: expected a condition, but 'x + 1' is a number; a variable that is no Boolean "
       "needs a type, as in ': 0..15'"},
      {"var v : bits[4] = prev(v) + 1",
       "1:19: error: expected a word of 4 bits, but 'prev(v) + 1' is a number; it can be 16"},
      {"var v : {on, off} = light",
       "1:21: error: expected one of '{on, off}', but 'light' is one of '{red, amber, green}'"},
      {"rule r: always design(b)",
       "1:16: error: 'design' can stand only in a 'prefer': rules and variables speak of the "
       "outputs as they are sent"},
      {"prefer p: design(a)", "1:18: error: 'design' takes the name of an output"},
      {"prefer p: b since design(b)",
       "1:19: error: 'design' cannot stand under 'since': what the design gave in earlier steps is "
       "not kept"},
      {"prefer p: always b",
       "1:11: error: 'always' speaks of later steps, and a preference is about one step: the one "
       "that is corrected"},
      {"priority b, a", "1:13: error: 'priority' takes the names of outputs"},
      {"priority g, g[1]", "1:13: error: 'g_1' has a priority already"},
      {"latch l until b", "1:15: error: a latch is cleared by a Boolean input"},
      {"rule r: always leg(x) < 3", "1:20: error: expected a signal on a map, but 'x' is a number"},
      {"rule r: always leg(prev(loc)) < 3",
       "1:20: error: 'leg' takes the name of a signal; for an earlier leg, put 'prev' around the "
       "whole"},
      {"rule r: always distance(loc, 7) < 3", "1:30: error: unknown waypoint '7'; there are 1..4"},
  }));
  CHECK(statement_refusal(text) == "spec1:" + expected);
}

TEST_CASE("what would be written out past a limit is refused", "[language][errors]") {
  std::string doubling = "def d0 = a\n";
  std::string chain = "def e0 = a\n";
  std::string halving = "x";
  for (int i = 1; i <= 1100; ++i) {
    doubling += fmt::format("def d{0} = d{1} && d{1}\n", i, i - 1);
    chain += fmt::format("def e{0} = !e{1}\n", i, i - 1);
    halving += " / 2";
  }
  const auto [text, cause] = GENERATE_COPY(table<std::string, std::string>({
      {doubling + "rule r: d60", "more parts"},
      {chain + "rule r: e1100", "nested deeper"},
      {"rule r: " + halving + " == 0", "nested deeper"},
      {"for i in 0..999999999999 { rule r: a }", "more values"},
      {"for i in 0..999 { for j in 0..999 { for k in 0..999 {} } }", "more rounds"},
      {"input huge[1000000000]", "more rounds"},
      {"input d : bits[4097]", "needs 4097 bits"},
      {"rule r: w == 0x1" + std::string(1024, '0'), "limit of 4096 bits"},
      {"rule r: once[0x1000000000001] a", "is past the limit of 2^48"},
  }));
  CHECK_CONTAINS(statement_refusal(text, Status::limit), cause);
}

}  // namespace shieldsynth::test

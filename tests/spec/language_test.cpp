// What the statements of the language mean, and that large ones stay small.
#include <fmt/format.h>

#include "language_support.hpp"

namespace shieldsynth::test {
namespace {

std::vector<std::string> rule_names(const RuleAutomata& specification) {
  std::vector<std::string> names;
  names.reserve(specification.rules.size());
  for (const CompiledRule& rule : specification.rules) names.push_back(rule.name);
  return names;
}

bool allows_steps(const RuleAutomata& specification, const std::string& rule,
                  const std::vector<Letter>& steps) {
  StateId state = kInitialState;
  for (const Letter& letter : steps) {
    state = rule_named(specification, rule).automaton.step(*specification.alphabet, state, letter);
    if (state == kNoState) return false;
  }
  return true;
}

/// `pattern` for 0 to `count - 1`, with `between` between them.
std::string for_each_number(int count, const std::string& pattern, const std::string& between) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += (i > 0 ? between : "") + fmt::format(fmt::runtime(pattern), i);
  }
  return text;
}

constexpr const char* kOneSignalDfa = "dfa 2 0 1 1 1 2\n1\n2\n1 1 -1\n1 2 1\n1 p\n";

}  // namespace

TEST_CASE("types bring their rules, before the written ones", "[language]") {
  const RuleAutomata specification = parse({R"(
    rule mine: true
    map m { 
      waypoints a, b, c
      a -> b
      b -- c
    }
    output here : m from a
    output anywhere : m
    output full : -4..3
    output part : 2..5
    input free : m)"});
  CHECK(rule_names(specification) == std::vector<std::string>{"here_valid", "anywhere_valid",
                                                              "part_valid", "here_connected",
                                                              "anywhere_connected", "mine"});
  const auto flies = [&](const std::string& rule, const std::vector<Code>& route) {
    std::vector<Letter> steps;
    steps.reserve(route.size());
    for (const Code waypoint : route) steps.push_back({0, waypoint, waypoint, 0, waypoint});
    return allows_steps(specification, rule, steps);
  };
  CHECK(flies("here_connected", {0, 1, 2, 2, 1}));
  CHECK(flies("here_connected", {1}));
  CHECK(!flies("here_connected", {2}));
  CHECK(!flies("here_connected", {1, 0}));
  CHECK(flies("anywhere_connected", {2, 1}));
  CHECK(!flies("anywhere_connected", {0, 2}));
  CHECK(!flies("here_valid", {3}));
  CHECK(flies("part_valid", {2, 5}));
  CHECK(!flies("part_valid", {1}));
  CHECK(!flies("part_valid", {6}));
}

TEST_CASE("values, waypoints and zones are named as they are written", "[language]") {
  const std::string declarations = R"(
    const HOME = 12
    const AREA = east
    map m {
      waypoints 10..14
      zone east = 13, 14
    }
    map sparse { waypoints 30, 10, 20 }
    output loc : m
    output far : sparse
    input busy, "next", größe
    input target : 0..15
    output mode, other : {idle, busy, "no go"})";
  const auto [first, second] = GENERATE(table<std::string, std::string>({
      {"loc == HOME", "loc > 11 && loc < 13"},
      {"loc in AREA", "loc == 13 || 14 == loc"},
      {"loc in {east, 10}", "!(loc in 11..12)"},
      {"loc == target", "target in 10..14 && target - loc == 0"},
      {"far in 10..20", "far != 30"},
      {"mode == busy", "mode > idle && mode < \"no go\""},
      {"mode in {other, idle}", "mode == other || mode == idle"},
      {"mode in busy..\"no go\"", "mode != idle"},
      {"\"next\" == größe", "\"next\" <-> größe"},
      {"target == 0x0A", "target == 0b1010"},
      {"target in {}", "false"},
      {"prev(loc) == 10 && !prev(busy)", "true"},
      {"busy &&  # why\n\n (größe\n || busy)", "busy"},
  }));
  INFO(first);
  CHECK(mean_the_same(declarations, first, second));
  CHECK(!mean_the_same(declarations, first, "!(" + second + ")"));
}

TEST_CASE("files share their names in any order, whatever their format", "[language]") {
  const std::string rules = "rule r: always p -> within[N] x == 2\noutput x : 0..3";
  const std::string declarations = "const N = M + 1\nconst M = 1\noutput x : 0..3 from 2";
  for (const auto& texts : {std::vector<std::string>{rules, declarations, kOneSignalDfa},
                            std::vector<std::string>{kOneSignalDfa, declarations, rules}}) {
    const RuleAutomata specification = parse(texts);
    const Alphabet& alphabet = *specification.alphabet;
    CHECK(alphabet.signals().size() == 2);
    CHECK(alphabet.signals()[alphabet.find("x").value()].from == 2);
    CHECK(rule_named(specification, "r").automaton.size() == 3);
    CHECK(rule_named(parse(texts, {.defines = {{"M", "2 * 3"}}}), "r").automaton.size() == 8);
  }
}

TEST_CASE("a rule that is named after its file gives way", "[language]") {
  CHECK(rule_names(parse({kOneSignalDfa, "rule spec1: true\nrule spec1_2: true"})) ==
        std::vector<std::string>{"spec1_3", "spec1", "spec1_2"});
}

TEST_CASE("a rule keeps its text, its place and its triggers", "[language]") {
  const RuleAutomata specification =
      parse({"output a, b\nrule r: always (a && !a ->  # never\n  b) && (b -> next a)"});
  const CompiledRule& rule = specification.rules.at(0);
  CHECK(rule.text == "always (a && !a -> b) && (b -> next a)");
  CHECK(rule.where.line == 2);
  REQUIRE(rule.triggers.size() == 2);
  CHECK(rule.triggers[1].where.line == 3);
  const Alphabet& alphabet = *specification.alphabet;
  const auto never = [&](const Trigger& trigger) {
    return automaton_of(forever(negated(trigger.condition)), trigger.where, specification);
  };
  CHECK(same_traces(alphabet, never(rule.triggers[0]), invariant(alphabet, kTrue)));
  CHECK(!same_traces(alphabet, never(rule.triggers[1]), invariant(alphabet, kTrue)));
}

TEST_CASE("an automaton means what its edges say", "[language]") {
  const auto agrees = [](const std::string& edges, const std::string& formula, Overlap overlap) {
    const RuleAutomata both = parse({"output a from true\noutput b\nautomaton f {\ninitial 0\n" +
                                     edges + "\n}\nrule g: " + formula},
                                    {.overlap = overlap});
    return same_traces(*both.alphabet, both.rules[0].automaton, both.rules[1].automaton);
  };
  CHECK(agrees("0 -> 0 otherwise\n0 -> 1 when fell(a)\n1 -> 0 when b && !prev(b)",
               "always fell(a) -> next rose(b)", Overlap::refuse));
  CHECK(agrees("0 -> 0 when a\n0 -> 0 when b", "always a || b", Overlap::refuse));
  const std::string overlapping = "0 -> 0 when a\n0 -> 1 when b\n1 -> 1";
  CHECK(agrees(overlapping, "a until b && !a", Overlap::first));
  CHECK(agrees(overlapping, "a until b", Overlap::last));
}

TEST_CASE("deadlines and wide signals do not blow up", "[language]") {
  const auto [formula, states] = GENERATE(table<std::string, std::size_t>({
      {"always a -> within[1000] b", 1001},
      {"always a -> throughout[1000] b", 1001},
      {"always a -> b until[1000] c", 1001},
      {"always a -> (within[1000] b) || within[500] c", 1001},
      {"always a -> within[500] within[500] b", 1001},
      {"always a -> throughout[500] throughout[500] b", 1001},
      {"always a -> next[100] always b", 101},
      {"always within[1000] b", 1001},
      {"next[100000] b", 100'002},
      {"always a -> next[8] b", 256},
      {"always byte - prev(byte) in -5..5", 256},
      {"always x + y <= 40000", 1},
      {"always prev(x) > 40000 -> x + 7 < y", 2},
  }));
  INFO(formula);
  const RuleAutomata specification =
      parse({"input a\ninput x : 0..65535\noutput b, c\noutput y : 0..65535\n"
             "output byte : 0..255\nrule r: " +
             formula});
  CHECK(specification.rules.at(0).automaton.size() == states);
  CHECK(specification.alphabet->diagrams().size() < 100'000);
}

TEST_CASE("many clients get a variable order in which their rules are small", "[language]") {
  constexpr int kClients = 24;
  std::string pairwise;
  for (int i = 1; i < kClients; ++i) {
    pairwise += for_each_number(i, fmt::format("rule x{0}_{{0}}: never g{0} && g{{0}}\n", i), "");
  }
  const std::string exclusive =
      GENERATE(true, false)
          ? pairwise
          : "rule x: always " + for_each_number(kClients, "g{}", " + ") + " <= 1\n";
  const std::string asked = GENERATE(as<std::string>(), "(g{0} -> r{0})", "(g{0} -> r{0} && !busy)",
                                     "(g{0} && !busy -> r{0} || s{0})", "(g{0} <= r{0} + s{0})");
  INFO(asked);
  const RuleAutomata specification =
      parse({"input busy, " + for_each_number(kClients, "r{}", ", ") + ", " +
             for_each_number(kClients, "s{}", ", ") + "\noutput " +
             for_each_number(kClients, "g{}", ", ") + "\n" + exclusive + "rule asked: always " +
             for_each_number(kClients, asked, " && ")});
  CHECK(specification.alphabet->diagrams().size() < 20'000);
}

}  // namespace shieldsynth::test

#include "shieldsynth/explain/conflict.hpp"

#include <algorithm>

#include "shieldsynth/coding/compose.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

bool can_keep(const RuleAutomata& spec, std::vector<const CompiledRule*> rules) {
  for (const CompiledRule& rule : spec.rules) {
    if (rule.kind == RuleKind::valid_codes) rules.push_back(&rule);
  }
  return !compose(*spec.alphabet, environment_of(spec), rules).empty();
}

bool keeps(const RuleAutomata& spec, const CompiledRule& rule, std::span<const Letter> letters) {
  StateId state = kInitialState;
  return std::ranges::all_of(letters, [&](const Letter& letter) {
    return (state = rule.automaton.step(*spec.alphabet, state, letter)) != kNoState;
  });
}

/// Tries every value of the last letter's outputs from `signal` on.
bool has_way_out(const RuleAutomata& spec, const std::vector<const CompiledRule*>& rules,
                 std::vector<Letter>& letters, std::size_t signal) {
  if (signal == letters.back().size()) {
    return std::ranges::all_of(
        rules, [&](const CompiledRule* rule) { return keeps(spec, *rule, letters); });
  }
  const SignalType& type = spec.alphabet->signals()[signal].type;
  for (std::int64_t value = type.low; value <= type.high; ++value) {
    letters.back()[signal] = type.encode(value);
    if (has_way_out(spec, rules, letters, signal + 1)) return true;
  }
  return false;
}

void check_explanation(const RuleAutomata& spec) {
  const std::vector<const CompiledRule*> conflict = minimal_conflict(spec);
  REQUIRE_FALSE(can_keep(spec, conflict));
  for (const CompiledRule* dropped : conflict) {
    std::vector<const CompiledRule*> rest = conflict;
    std::erase(rest, dropped);
    REQUIRE(can_keep(spec, rest));
  }
  Play play = winning_play(spec, conflict);
  REQUIRE(play.letters.empty() == conflict[0]->automaton.empty());
  if (play.letters.empty()) return;
  CHECK_CONTAINS(play_text(spec, conflict, play), "every output breaks a rule");
  for (const CompiledRule& assumption : spec.assumptions)
    REQUIRE(keeps(spec, assumption, play.letters));
  for (const CompiledRule* rule : conflict) {
    REQUIRE(keeps(spec, *rule, std::span(play.letters).first(play.letters.size() - 1)));
  }
  REQUIRE_FALSE(has_way_out(spec, conflict, play.letters, spec.alphabet->input_count()));
}

TEST_CASE("Conflicts are minimal, and plays end with no output left") {
  int explained = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    std::optional<RuleAutomata> spec;
    try {
      spec = test::parse(seed % 3 == 0 ? test::random_dfa_spec(seed)
                                       : test::random_language_spec(seed));
      if (can_keep(*spec, all_rules(*spec))) continue;
    } catch (const Error& error) {
      REQUIRE(error.status() == Status::error);
      continue;
    }
    check_explanation(*spec);
    ++explained;
  }
  CHECK(explained > 20);
}

constexpr const char* kTwoEnds = R"(map line {
  waypoints a, b, c, d
  a -- b
  b -- c
  c -- d
}
input west, east
output loc : line from b
rule go_west: always west -> within[3] loc == a
rule rest: never throughout[1] loc == c
rule go_east: always east -> within[3] loc == d
)";

TEST_CASE("Check and a failed synthesis give the same explanation") {
  const test::Scratch scratch;
  scratch.write("s.txt", kTwoEnds);
  const test::Outcome check = scratch.shieldsynth({"check", "s.txt", "--report", "r.json"});
  CHECK(check.code == 1);
  CHECK_CONTAINS(check.out, "loc_connected, go_west and go_east cannot be kept together");
  CHECK_CONTAINS(check.out, "lets it keep loc_connected and go_west");
  CHECK_CONTAINS(check.err, "s.txt:11:");
  CHECK_CONTAINS(scratch.read("r.json"),
                 "\"conflict\": [\n    \"loc_connected\",\n    \"go_west\",\n    \"go_east\"\n  ]");
  const test::Outcome synthesis = scratch.shieldsynth({"s.txt", "-o", "s.v"});
  CHECK(synthesis.code == 1);
  CHECK(synthesis.out == check.out);
}

TEST_CASE("A long play is folded") {
  const test::Scratch scratch;
  scratch.write("s.txt",
                "input a\noutput b\nrule soon: always a -> within[500] b\nrule no: never b\n");
  const test::Outcome check = scratch.shieldsynth({"check", "s.txt"});
  CHECK_CONTAINS(check.out, "the same up to step 500");
  CHECK(std::ranges::count(check.out, '\n') < 30);
}

TEST_CASE("An unsafe initial state is unrealizable, at its line") {
  const test::Scratch scratch;
  scratch.write("dead.dfa", "dfa 1 0 1 1 1 1\n1\n1\n1 1\n1 o\n");
  const test::Outcome outcome = scratch.shieldsynth({"dead.dfa", "--report", "-"});
  CHECK(outcome.code == 1);
  CHECK_CONTAINS(outcome.err, "dead.dfa:2:1: error: rule 'dead' allows nothing at all");
  CHECK_CONTAINS(outcome.out, "\"conflict\": [\n    \"dead\"\n  ]");
}

TEST_CASE("Map15 with all six properties") {
  std::vector<std::string> files;
  for (const char* name : {"map15", "link", "roz", "adversary", "ugs1", "ugs2", "home"}) {
    files.push_back(test::source_path("specs/uav/") + name + ".txt");
  }
  check_explanation(test::load(files));
}

TEST_CASE("The published grid world walls the agent in on a bomb") {
  const auto folder = test::need_shared("corpus/rl");
  if (!folder) return;
  const std::vector files = {*folder + "/avoid_walls_shield.dfa", *folder + "/bomb_shield.dfa"};
  const RuleAutomata grid = test::load(files);
  check_explanation(grid);
  const Letter last = winning_play(grid, minimal_conflict(grid)).letters.back();
  for (const char* name : {"sensor_right", "sensor_down", "sensor_left", "sensor_up", "b"}) {
    CHECK(last[grid.alphabet->find(name).value()] == 1);
  }
  const test::Scratch scratch;
  scratch.write("exit.txt",
                "assume exit: never sensor_right && sensor_down && sensor_left && sensor_up\n");
  CHECK(scratch.shieldsynth({"check", files[0], files[1], "exit.txt"}).code == 0);
}

TEST_CASE("No bound: the loop or the longest recovery, and what would do") {
  const test::Scratch scratch;
  scratch.write(
      "line.txt",
      "map m {\nwaypoints 1..6\n1--2\n2--3\n3--4\n4--5\n5--6\n6--1\n}\noutput loc : m from 1\n");
  const test::Outcome loop = scratch.shieldsynth({"line.txt", "--kind", "k-stabilizing"});
  CHECK(loop.code == 1);
  CHECK_CONTAINS(loop.out, "there is no k-stabilizing shield, for any k");
  CHECK_CONTAINS(loop.out, "can repeat for ever");
  CHECK_CONTAINS(loop.out, "--kind admissible");

  scratch.write("latch.txt",
                "output a, b\nrule one: never a && b\nrule hold: a -> next throughout[2] a\n"
                "rule keep: b -> next throughout[2] b\nrule pick: a || b\n");
  const test::Outcome slow = scratch.shieldsynth({"check", "latch.txt", "--max-k", "2"});
  CHECK(slow.code == 1);
  CHECK_CONTAINS(slow.out, "k is 4, and --max-k is 2");
  CHECK_CONTAINS(slow.out, "--kind admissible --max-k 4");
  CHECK(scratch.shieldsynth({"check", "latch.txt", "--max-k", "4"}).code == 0);
}

}  // namespace
}  // namespace shieldsynth

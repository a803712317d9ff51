// Corrections on maps with zones that are kept out, and with waypoints that cannot be reached.
#include <fmt/format.h>

#include <algorithm>

#include "shieldsynth/signals/map_ways.hpp"
#include "support/catch.hpp"
#include "support/cross_check.hpp"
#include "support/gates.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

/// What is sent for the last signal, which is commanded as given while the others are 0.
std::vector<Code> flown_for(const std::string& text, Kind kind, const std::vector<Code>& commands) {
  const RuleAutomata rules = test::parse({text});
  const ExplicitShield shield = test::shield_of(rules, kind);
  test::ModuleEvaluator gates(shield.module);
  Letter letter(rules.alphabet->signals().size());
  std::vector<Code> sent;
  for (const Code command : commands) {
    letter.back() = command;
    sent.push_back(gates.step(letter).corrected.back());
  }
  return sent;
}

std::string random_closed_map(test::Dice& dice, int last) {
  std::string text = fmt::format("map m {{\nwaypoints 0..{}\n", last);
  for (int legs = dice.between(1, last + 2); legs > 0; --legs) {
    const int from = dice.between(0, last);
    const char* mark = dice.between(0, 3) == 0 ? "->" : "--";
    text += fmt::format("{} {} {}\n", from, mark, dice.between(0, last));
  }
  return text + fmt::format("zone z = {}\nkeep out z\n}}\n", dice.between(0, last));
}

}  // namespace

TEST_CASE("a vehicle goes round a zone that is kept out, and is led out of one", "[maps]") {
  const Kind kind = Kind::permissive;
  const std::string map =
      "map m {\nwaypoints 0..5\n0 -- 1 -- 2\n0 -- 3 -- 4 -- 5 -- 2\nzone closed = 1\nkeep out "
      "closed\n}\n";
  CHECK(flown_for(map + "output loc : m from 0", kind, {2, 2, 2, 2, 2}) ==
        std::vector<Code>{3, 4, 5, 2, 2});
  CHECK(flown_for(map + "output loc : m from 5", kind, {1, 1}) == std::vector<Code>{5, 5});
  const Code out = flown_for(map + "output loc : m from 1", kind, {1}).at(0);
  CHECK((out == 0 || out == 2));
}

TEST_CASE("a vehicle stays where no way leads, even at a waypoint that is like another", "[maps]") {
  const Kind kind = GENERATE(Kind::permissive, Kind::admissible, Kind::k_stabilizing);
  const std::string broken = GENERATE("", "input up\nassume a: always up\n");
  CHECK(flown_for(broken + "map m {\nwaypoints 0..2\n0 -- 1 -- 2\nzone z = 2\nkeep out "
                           "z\n}\noutput loc : m from 1",
                  kind, {2, 2, 0, 2, 1, 2}) == std::vector<Code>{1, 1, 0, 0, 1, 1});
}

TEST_CASE("vehicles on random maps stay where no way leads", "[maps]") {
  test::Dice dice(11);
  int stays = 0;
  for (int round = 0; round < 60; ++round) {
    const int last = dice.between(2, 6);
    std::string text = random_closed_map(dice, last);
    text += fmt::format("output u : m from {}\noutput v : m\n", dice.between(0, last));
    INFO(text);
    const RuleAutomata rules = test::parse({text});
    const Map& map = *rules.alphabet->signals()[0].type.map;
    const ExplicitSynthesis synthesis =
        synthesize_explicitly(rules, {.kind = Kind::permissive, .as_if_large = round % 2 == 0});
    test::ModuleEvaluator gates(synthesis.shield.value().module);
    Letter before;
    for (int step = 0; step < 40; ++step) {
      const Letter command{static_cast<Code>(dice.between(0, last)),
                           static_cast<Code>(dice.between(0, last))};
      const Letter sent = gates.step(command).corrected;
      for (std::size_t vehicle = 0; vehicle < before.size(); ++vehicle) {
        const Code here = before[vehicle];
        REQUIRE(!std::ranges::binary_search(map.dropped, Leg{here, sent[vehicle]}));
        if (distances_to(map, {&command[vehicle], 1})[here] ||
            !std::ranges::binary_search(next_waypoints(map, here), here)) {
          continue;
        }
        REQUIRE(sent[vehicle] == here);
        ++stays;
      }
      before = sent;
    }
  }
  CHECK(stays > 1000);
}

TEST_CASE("staying changes no distance and no key of the plain solver's", "[maps]") {
  test::Dice dice(12);
  for (int round = 0; round < 40; ++round) {
    const int last = dice.between(2, 5);
    std::string text = random_closed_map(dice, last);
    text += fmt::format("input a\noutput b\noutput loc : m from {}\n", dice.between(0, last));
    text += fmt::format("rule r: always a && loc == {} -> b\n", dice.between(0, last));
    text += fmt::format("rule s: always loc == {} -> next !b || !a\n", dice.between(0, last));
    INFO(text);
    const RuleAutomata rules = test::parse({text});
    const plain::Arena arena(rules, SIZE_MAX);
    for (const Kind kind : {Kind::permissive, Kind::admissible}) {
      CHECK_EMPTY(test::cross_check(rules, arena, kind, {}, round % 2 == 0).mismatch);
    }
  }
}

}  // namespace shieldsynth

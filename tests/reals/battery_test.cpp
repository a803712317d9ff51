// Vehicles whose rules tie a number of the past to `leg` or `distance`.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "shieldsynth/correct/distance.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

constexpr int kReserve = 10;

/// A grid with legs of random lengths. Some go one way only, and one waypoint is a dead end.
struct Airfield {
  explicit Airfield(Code side, std::mt19937& random) : count(side * side + 1), costs(count) {
    text = fmt::format("map site {{\nwaypoints 0..{}\nzone pads = 0, {}\n", count - 1,
                       side * side - 1);
    const auto add = [&](Code from, Code to, bool both_ways) {
      const auto metres = static_cast<int>(100 + random() % 900);
      text += fmt::format("{} {} {} length {}\n", from, both_ways ? "--" : "->", to, metres);
      costs[from][to] = 1 + metres / 100;
      if (both_ways) costs[to][from] = costs[from][to];
    };
    for (Code at = 0; at < count; ++at) costs[at][at] = 1;
    for (Code at = 0; at < side * side; ++at) {
      if (at % side + 1 < side) add(at, at + 1, random() % 8 != 0);
      if (at + side < side * side) add(at, at + side, true);
    }
    add(side + 1, count - 1, false);
    text += "}\n";
    pads = {0, side * side - 1};
    // The charge to have on arrival: the reserve in each step that is not on a pad.
    needs.assign(count, 1000);
    for (Code round = 0; round < count; ++round) {
      for (Code at = 0; at < count; ++at) {
        for (const auto& [to, cost] : costs[at])
          needs[at] = std::min(needs[at], need_to_fly(at, to));
      }
    }
  }

  /// The least reading with which the leg may be flown.
  [[nodiscard]] int need_to_fly(Code from, Code to) const {
    if (std::ranges::count(pads, to) > 0) return 0;
    return std::max(kReserve, needs[to] == 0 ? 0 : needs[to] + costs[from].at(to));
  }

  Code count;
  std::vector<std::map<Code, int>> costs;
  std::vector<Code> pads;
  std::vector<int> needs;  ///< By waypoint: the least reading with which some leg may be flown.
  std::string text;
};

std::string battery_rules(const std::string& start) {
  return "kind permissive\ninput battery : 0..100 from 100\noutput loc : site" + start +
         "\nassume drain: always battery >= prev(battery) - prev(1 + leg(loc) / 100)\n"
         "rule reserve: always battery < 10 -> loc in pads\n";
}

}  // namespace

TEST_CASE("no vehicle runs flat, whatever its planner, and none is held back without need") {
  const std::string planner = GENERATE("random", "lazy", "hostile");
  const std::string start = GENERATE(" from 0", "");
  INFO(planner << start);
  std::mt19937 random(static_cast<unsigned>(planner.size() + start.size()));
  const Airfield field(6, random);
  const Specification rules = read_specification({field.text, battery_rules(start)});
  const Shield shield = synthesize(rules, {.kind = Kind::permissive}, Context()).shield.value();
  const Map& map = *rules.signals[1].type.map;
  CircuitRunner runner(shield.circuit);

  Code at = 0;
  int battery = 100;
  int corrections = 0;
  for (int step = 0; step < 1500; ++step) {
    std::vector<Code> open;
    std::vector<Code> near;
    for (const auto& [to, cost] : field.costs[at]) {
      near.push_back(to);
      if (battery >= field.need_to_fly(at, to)) open.push_back(to);
    }
    Code command =
        random() % 4 == 0 ? static_cast<Code>(random() % 64) : near[random() % near.size()];
    if (planner == "lazy" && battery < 70) command = at;
    if (planner == "hostile")
      command = std::ranges::max(near, {}, [&](Code to) { return field.need_to_fly(at, to); });
    if (step == 0) command = 0;

    const Values letter{static_cast<std::uint64_t>(battery), command};
    const auto sent = static_cast<Code>(runner.step(letter)[1].word());
    const auto legs_left = [&](Code from) {
      return command < field.count ? legs_from(map, from)[command] : field.count;
    };
    INFO("step " << step << " at " << at << " with " << battery << ": " << command << ", " << sent);
    REQUIRE(std::ranges::count(open, sent) == 1);
    REQUIRE(legs_left(sent) == legs_left(std::ranges::min(open, {}, legs_left)));
    if (legs_left(sent) == field.count && std::ranges::count(open, at) > 0) REQUIRE(sent == at);
    const bool has_landed = std::ranges::count(field.pads, sent) > 0;
    REQUIRE((battery >= kReserve || has_landed));
    corrections += sent != command ? 1 : 0;
    battery =
        has_landed && random() % 4 == 0 ? 100 : std::max(0, battery - field.costs[at].at(sent));
    at = sent;
  }
  CHECK(corrections > 20);
}

TEST_CASE("the checker proves shields that tie a number to a leg or a distance") {
  const std::string rules =
      GENERATE(battery_rules(" from 0"),
               "output loc : site from 0\nvar fuel : 0..60 from 60 = loc in pads ? 60 : prev(fuel) "
               "- leg(loc) / 100\n",
               "input range : 0..63 from 63\noutput loc : site from 0\noutput beacon\n"
               "assume slow: always range >= prev(range) - 10\n"
               "rule back: always distance(loc, pads) <= 100 * range\nrule lit: always leg(loc) > "
               "500 -> beacon\n");
  std::mt19937 random(1);
  const Scratch scratch;
  scratch.write("rules.txt", Airfield(5, random).text + rules);
  const Outcome run = scratch.shieldsynth(
      {"rules.txt", "--kind", "permissive", "--verify", "--report", "report.json"});
  INFO(rules << run.err);
  REQUIRE(run.code == 0);
  CHECK_CONTAINS(scratch.read("report.json"), "symbolic");
}

}  // namespace shieldsynth::test

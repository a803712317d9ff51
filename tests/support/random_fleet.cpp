#include "support/random_fleet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

namespace shieldsynth::test {
namespace {

std::string random_vehicle_rule(Dice& dice, int i, int waypoints) {
  const int here = dice.below(waypoints);
  const int there = dice.below(waypoints);
  const auto rule = [&](std::string_view text) {
    return fmt::format(fmt::runtime(text), i, here, there) + "\n";
  };
  switch (dice.below(12)) {
    case 0:
    case 1:
      return rule("rule closed{0}: never v[{0}] == {1} && prev(v[{0}]) != {1}");
    case 2:
    case 3:
      return rule("rule gate{0}: always rose(v[{0}] == {1}) -> go");
    case 4:
      return rule("rule dwell{0}: always rose(v[{0}] == {1}) -> throughout[2] v[{0}] == {1}");
    case 5:
      return rule(
          "rule never_back{0}: always v[{0}] == {1} -> next v[{0}] != {2} || stable(v[{0}])");
    case 6:
      return rule("rule trap{0}: always rose(v[{0}] == {1}) -> next[2] go");
    case 7:
      return rule("output lamp{0}\nrule lit{0}: always v[{0}] == {1} && go -> lamp{0}");
    case 8:
      return rule("rule home{0}: always go -> within[3] v[{0}] == {1} || v[{0}] == {2}");
    case 9:
      return rule(
          "assume calm{0}: always go -> next !go\n"
          "rule quiet{0}: always rose(v[{0}] == {1}) && go -> next !go");
    default:
      return "";
  }
}

}  // namespace

SpecTexts random_fleet_spec(std::uint64_t seed) {
  Dice dice(seed);
  const int vehicles = dice.percent(35) ? 3 : 2;
  const int waypoints = vehicles == 3 ? 4 : dice.between(3, 7);
  std::string text = fmt::format("kind permissive\nmap site {{\nwaypoints 0..{}\n", waypoints - 1);
  for (int a = 0; a < waypoints; ++a) {
    for (int b = 0; b < a; ++b) {
      if (!dice.percent(b + 1 == a ? 85 : 25)) continue;
      const int way = dice.below(8);
      text += way == 0   ? fmt::format("{} -> {}\n", a, b)
              : way == 1 ? fmt::format("{} -> {}\n", b, a)
                         : fmt::format("{} -- {}\n", a, b);
    }
  }
  if (dice.percent(20)) text += fmt::format("zone out = {}\nkeep out out\n", dice.below(waypoints));
  std::vector<int> starts(waypoints);
  std::iota(starts.begin(), starts.end(), 0);
  for (int i = 0; i < vehicles; ++i) std::swap(starts[i], starts[dice.between(i, waypoints - 1)]);
  starts.resize(vehicles);
  text += fmt::format("}}\ninput go\noutput v[{}] : site from {{{}}}\n", vehicles,
                      fmt::join(starts, ", "));
  const bool is_chain = vehicles == 3 && dice.percent(25);
  text += is_chain ? "separate v[0], v[1]\nseparate v[1], v[2]\n" : "separate v\n";
  for (int i = 0; i < vehicles; ++i) text += random_vehicle_rule(dice, i, waypoints);
  return {text};
}

std::string grid_fleet_spec(int side, int count) {
  const int last = side * side - 1;
  std::string text = fmt::format("kind permissive\nmap grid {{\nwaypoints 0..{}\n", last);
  for (int at = 0; at <= last; ++at) {
    if ((at + 1) % side != 0) text += fmt::format("{} -- {}\n", at, at + 1);
    if (at + side <= last) text += fmt::format("{} -- {}\n", at, at + side);
  }
  std::vector<int> starts(count);
  std::iota(starts.begin(), starts.end(), 0);
  return text + fmt::format(
                    "zone centre = {}\nkeep out centre\n}}\ninput on\n"
                    "output v[{}] : grid from {{{}}}\nseparate v\n"
                    "for i in 0..{} {{\nrule closed: never on && rose(v[i] == {})\n}}\n",
                    side / 2 * (side + 1), count, fmt::join(starts, ", "), count - 1, last);
}

}  // namespace shieldsynth::test

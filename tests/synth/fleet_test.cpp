// Fleets: the pairwise shield against the joint game, against its plain twin, and against planners.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>
#include <span>
#include <utility>

#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/explain/random_design.hpp"
#include "shieldsynth/plan/fleets.hpp"
#include "shieldsynth/signals/map_ways.hpp"
#include "support/catch.hpp"
#include "support/gates.hpp"
#include "support/random_fleet.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

constexpr const char* kRing =
    "kind permissive\nmap ring {\nwaypoints 0..5\n0 -- 1 -- 2 -- 3 -- 4 -- 5 -- 0\n}\n";

Shield fleet_shield(const std::string& text) {
  return synthesize(test::read_specification({text}), {.kind = Kind::permissive}, Context())
      .shield.value();
}

bool is_pairwise(const Shield& shield) { return shield.parts.back().engine == Engine::pairwise; }

std::vector<Letter> all_codes(const std::vector<Signal>& signals) {
  std::vector<Letter> letters{{}};
  for (const Signal& signal : signals) {
    for (const Letter& start : std::exchange(letters, {})) {
      for (Code code = 0; code >> signal.type.width() == 0; ++code)
        letters.emplace_back(start).push_back(code);
    }
  }
  return letters;
}

/// Walks the pairwise shield, the joint one and the vehicles' own side by side, through every state
/// and letter. The vehicles are the first outputs.
class FleetWalk {
 public:
  FleetWalk(const Shield& fast, const Shield& joint, const Shield& alone)
      : signals_(fast.specification.signals),
        first_(fast.circuit.input_count),
        fleet_(fleet_of(fast.specification)),
        shields_{test::ModuleEvaluator(fast.circuit), test::ModuleEvaluator(joint.circuit),
                 test::ModuleEvaluator(alone.circuit)} {}

  void run() {
    Position start{{shields_[0].state(), shields_[1].state(), shields_[2].state()}, {}};
    for (std::size_t i = 0; i < fleet_.vehicles.size(); ++i)
      start.second.push_back(static_cast<Code>(signals_[first_ + i].from.value()));
    const std::vector<Letter> letters = all_codes(signals_);
    std::set<Position> seen{start};
    for (std::vector pending{start}; !pending.empty();) {
      at_ = pending.back();
      pending.pop_back();
      for (const Letter& letter : letters) {
        if (const Position next = after(letter); seen.insert(next).second) pending.push_back(next);
      }
    }
  }

 private:
  using Position = std::pair<std::array<test::ModuleEvaluator::State, 3>, Letter>;
  enum Which : std::uint8_t { fast, joint, alone };

  test::Answer ask(Which which, const Letter& letter) {
    shields_.at(which).set_state(at_.first.at(which));
    return shields_.at(which).step(letter);
  }

  Position after(const Letter& letter) {
    const test::Answer answer = ask(fast, letter);
    const Letter& sent = answer.corrected;
    const test::Answer exact = ask(joint, letter);
    if (answer.allowed != exact.allowed || answer.allowed != (sent == letter) ||
        answer.deviating == answer.allowed || answer.assumption_broken != exact.assumption_broken)
      FAIL("the joint game judges a command otherwise");
    if (!is_served_in_order(letter, sent)) FAIL("a vehicle is not served as it should be");
    if (!ask(joint, sent).allowed) FAIL("the joint game refuses a correction");
    ask(alone, sent);
    const auto places = sent.begin() + static_cast<std::ptrdiff_t>(first_);
    return {{shields_[0].state(), shields_[1].state(), shields_[2].state()},
            Letter(places, places + std::ssize(fleet_.vehicles))};
  }

  bool is_right(Letter letter, std::size_t vehicle, Code waypoint) {
    letter[first_ + vehicle] = waypoint;
    return ask(alone, letter).corrected[first_ + vehicle] == waypoint;
  }

  template <class Test>
  [[nodiscard]] bool has_rival(std::size_t vehicle, const Test& test) const {
    return std::ranges::any_of(fleet_.pairs, [&](const auto& pair) {
      return (pair.first == vehicle && test(pair.second)) ||
             (pair.second == vehicle && test(pair.first));
    });
  }

  /// The plain twin, which tries every waypoint. Ties are free.
  bool is_served_in_order(const Letter& letter, const Letter& all_sent) {
    const std::span command = std::span(letter).subspan(first_);
    const std::span sent = std::span(all_sent).subspan(first_);
    const Letter& place = at_.second;
    bool passes = true;
    std::vector<bool> is_left_alone;
    for (std::size_t i = 0; i < place.size(); ++i) {
      const bool right = is_right(letter, i, command[i]);
      passes =
          passes && right && !has_rival(i, [&](std::size_t j) {
            return command[i] == command[j] || (command[i] == place[j] && command[j] == place[i]);
          });
      is_left_alone.push_back(right && !has_rival(i, [&](std::size_t j) {
                                return command[i] == command[j] || command[i] == place[j];
                              }));
    }
    for (std::size_t i = 0; i < place.size(); ++i) {
      if (passes || is_left_alone[i]) {
        if (sent[i] != command[i]) return false;
        continue;
      }
      const SignalType& type = signals_[first_ + i].type;
      const auto is_open = [&](Code at) {
        return !has_rival(i, [&](std::size_t j) {
          return at == (j < i || is_left_alone[j] ? sent[j] : place[j]);
        }) && is_right(letter, i, at);
      };
      if (!is_open(sent[i])) return false;
      for (Code at = 0; at <= type.high; ++at) {
        if (distance(type, at, command[i]) < distance(type, sent[i], command[i]) && is_open(at))
          return false;
      }
    }
    return true;
  }

  const std::vector<Signal>& signals_;
  std::size_t first_;
  Fleet fleet_;
  std::array<test::ModuleEvaluator, 3> shields_;
  Position at_;
};

enum class Planner : std::uint8_t { random, lazy, hostile, right };

Letter planned(Planner planner, const Map& map, const Letter& place, test::Dice& dice) {
  Letter command = place;
  for (std::size_t i = 0; i < place.size(); ++i) {
    if (planner == Planner::random) command[i] = dice.below(64);
    if (planner == Planner::lazy) command[i] = static_cast<Code>(map.waypoints.size() - 1);
    if (planner == Planner::hostile)
      command[i] = dice.one_of<Code>({map.kept_out[0], dice.one_of(place), dice.one_of(place), 33});
    if (planner != Planner::right) continue;
    // It may follow a vehicle that has just left, but never to the corner that can close.
    const Code next = dice.one_of(next_waypoints(map, place[i]));
    const auto left = std::ranges::find(place, next) - place.begin();
    const bool swaps = left < std::ssize(place) && command[left] == place[i];
    if (std::ranges::count(command, next) == 0 && !swaps && next + 1 < map.waypoints.size())
      command[i] = next;
  }
  return command;
}

bool is_apart(const Letter& before, const Letter& after) {
  for (std::size_t i = 0; i < after.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (after[i] == after[j] || (after[i] == before[j] && after[j] == before[i])) return false;
    }
  }
  return true;
}

bool is_safe_flight(const Map& map, const Letter& before, const Letter& after) {
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (!std::ranges::binary_search(next_waypoints(map, before[i]), after[i]) ||
        test::touches(map.zones[0], before[i], after[i]))
      return false;
  }
  return is_apart(before, after);
}

test::Outcome run_fleet(const std::string& text, std::vector<std::string> arguments) {
  const test::Scratch scratch;
  scratch.write("fleet.txt", text);
  arguments.emplace_back("fleet.txt");
  return scratch.shieldsynth(arguments);
}

}  // namespace

TEST_CASE("pair by pair, a fleet is allowed just what its joint game allows", "[fleet]") {
  const char* asked = std::getenv("SHIELDSYNTH_FLEETS");
  const int count = asked != nullptr ? std::stoi(asked) : 16;
  int pairwise = 0;
  for (int seed = 0; seed < count; ++seed) {
    const test::SpecTexts texts = test::random_fleet_spec(seed);
    INFO(texts[0]);
    const Specification specification = test::read_specification(texts);
    const Synthesis fast = synthesize(specification, {.kind = Kind::permissive}, Context());
    const Synthesis joint =
        synthesize(specification, {.kind = Kind::permissive, .joint_fleets = true}, Context());
    REQUIRE(fast.status == joint.status);
    if (!fast.shield || !is_pairwise(*fast.shield)) continue;
    ++pairwise;
    CHECK(fast.shield->fallback == joint.shield.value().fallback);
    Specification own = unyoked(specification).alone;
    own.priority = fleet_of(specification).vehicles;
    const Synthesis alone = synthesize(own, {.kind = Kind::permissive}, Context());
    FleetWalk(*fast.shield, joint.shield.value(), alone.shield.value()).run();
  }
  CHECK(pairwise > count / 2);
  CHECK(pairwise < count);
}

TEST_CASE("no planner makes a fleet meet, swap or touch a kept-out zone", "[fleet]") {
  const Shield shield = fleet_shield(test::grid_fleet_spec(6, 12));
  REQUIRE(is_pairwise(shield));
  const Map& map = *shield.specification.signals.back().type.map;
  for (const Planner planner : {Planner::random, Planner::lazy, Planner::hostile, Planner::right}) {
    test::ModuleEvaluator fleet(shield.circuit);
    test::Dice dice(7);
    Letter place{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    int moves = 0;
    int deviations = 0;
    for (int step = 0; step < 500; ++step) {
      Letter letter = planned(planner, map, place, dice);
      letter.insert(letter.begin(), dice.below(2));
      const Letter sent = fleet.step(letter).corrected;
      const Letter next(sent.begin() + 1, sent.end());
      REQUIRE(is_safe_flight(map, place, next));
      deviations += sent != letter ? 1 : 0;
      moves += std::exchange(place, next) != next ? 1 : 0;
    }
    CHECK(moves > 5);
    CHECK((deviations == 0) == (planner == Planner::right));
  }
}

TEST_CASE("the random design of a fleet errs only when it is asked to", "[fleet]") {
  const Shield shield = fleet_shield(test::grid_fleet_spec(5, 4) +
                                     "latch tripped\nassume calm: never on && prev(on)\n");
  for (const double rate : {0.0, 0.3}) {
    RandomDesign design(shield, rate, 1, Context());
    Simulator simulator(shield, Context());
    for (int step = 0; step < 100; ++step) design.observe(simulator.step(design.next()));
    CHECK((simulator.counts().deviations > 0) == (rate > 0));
    CHECK(!simulator.counts().assumption_broken_at);
  }
}

TEST_CASE("simulate says which vehicle of a fleet is at fault, and which gives way", "[fleet]") {
  const test::Scratch scratch;
  scratch.write("fleet.txt", std::string(kRing) +
                                 "output a, b, c : ring from {0, 2, 3}\nseparate a, b, c\n"
                                 "rule shy: never c == 5\n");
  scratch.write("run.csv", "a,b,c\n1,1,4\n2,1,4\n2,3,5\n2,4,5\n");
  scratch.shieldsynth({"simulate", "fleet.txt", "--trace", "run.csv", "-o", "out.csv"});
  CHECK(scratch.read("out.csv") ==
        "a,b,c,a_safe,b_safe,c_safe,deviating,recovering,reason\n"
        "1,1,4,1,2,4,1,1,\"would break a_separate; b had to give way\"\n"
        "2,1,4,1,2,4,1,1,\"would break a_separate; a and b had to give way\"\n"
        "2,3,5,2,3,4,1,1,would break shy\n"
        "2,4,5,2,3,4,1,1,\"would break shy; b had to give way\"\n");
}

TEST_CASE("a fleet with deadlines is solved as one game", "[fleet]") {
  const std::string two =
      std::string(kRing) + "input low\noutput v[2] : ring from {0, 3}\nseparate v\n";
  const Shield shield = fleet_shield(two + "rule home: always low -> within[2] v[0] == 0\n");
  CHECK(!is_pairwise(shield));
  const test::Outcome both = run_fleet(
      two + "for i in 0..1 {\nrule home: always low -> within[0] v[i] in {0, 1}\n}\n", {"check"});
  CHECK_CONTAINS(both.out, "Unrealizable");
}

TEST_CASE("two vehicles with deadlines on a large map are both home in time", "[fleet]") {
  const Shield shield =
      fleet_shield(test::grid_fleet_spec(10, 2) +
                   "for i in 0..1 {\nrule home: always on -> within[6] v[i] in {0, 1}\n}\n");
  const Map& map = *shield.specification.signals.back().type.map;
  test::ModuleEvaluator fleet(shield.circuit);
  test::Dice dice(3);
  Letter place{0, 1};
  std::array<int, 2> waited{};
  for (int step = 0; step < 300; ++step) {
    const Code is_called = dice.percent(10) ? 1 : 0;
    const Letter sent =
        fleet.step(Letter{is_called, dice.one_of<Code>({98, 9, place[1]}), 98}).corrected;
    const Letter next{sent[1], sent[2]};
    REQUIRE(is_safe_flight(map, std::exchange(place, next), next));
    for (const std::size_t i : {0U, 1U}) {
      if (waited.at(i) > 0 || is_called != 0) ++waited.at(i);
      if (place[i] <= 1) waited.at(i) = 0;
      REQUIRE(waited.at(i) <= 6);
    }
  }
  CHECK(place != Letter{0, 1});
}

TEST_CASE("measured vehicles that are blown together are parted", "[fleet]") {
  const Shield shield = fleet_shield(
      std::string(kRing) + "input here[2] : ring\noutput v[2] : ring at here\nseparate v\n");
  test::ModuleEvaluator fleet(shield.circuit);
  CHECK(fleet.step(Letter{1, 4, 2, 4}).corrected == Letter{1, 4, 2, 4});
  const test::Answer blown = fleet.step(Letter{3, 3, 3, 3});
  CHECK(blown.assumption_broken);
  CHECK(blown.corrected[2] != blown.corrected[3]);
  const Letter sent = fleet.step(Letter{0, 1, 1, 0}).corrected;
  CHECK(is_apart({0, 1}, {sent[2], sent[3]}));
}

TEST_CASE("a fleet whose joint game is too large gets a limit with its cause", "[fleet]") {
  const std::string fleet = test::grid_fleet_spec(6, 12);
  const auto cause = [&](const std::string& more, const std::vector<std::string>& arguments) {
    const test::Outcome outcome = run_fleet(fleet + more, arguments);
    CHECK_CONTAINS(outcome.err, "more joint places than the limit");
    return outcome.err;
  };
  CHECK_CONTAINS(cause("rule home: always on -> within[9] v[3] == 0\n", {"check"}),
                 "waiting can be wrong for 'v_3'");
  CHECK_CONTAINS(cause("rule tied: never v[1] == 30 && v[2] == 31\n", {}), "tie 'v_1' to 'v_2'");
  CHECK_CONTAINS(cause("", {"--kind", "admissible"}), "kind permissive");
  CHECK_CONTAINS(cause("input here : grid\noutput w : grid at here\nseparate w, v[0]\n", {}),
                 "leave out 'at'");
  CHECK_CONTAINS(cause("priority v[4]\n", {}), "a priority");
  CHECK_CONTAINS(cause("output late : grid\nseparate late, v[0]\n", {}), "give it a 'from'");
  CHECK_CONTAINS(run_fleet(fleet, {"check"}).out, "Realizable");
  CHECK_CONTAINS(run_fleet(fleet + "rule jump: v[11] == 0\n", {}).out, "Unrealizable");
}

TEST_CASE("a map too large for a table of ways gets a limit at once", "[fleet]") {
  const std::string vast = "map vast {\nwaypoints 0..16384\n0 -- 1\n}\noutput loc : vast";
  CHECK_CONTAINS(run_fleet(vast + " from 0\n", {}).err, "needs the line 'kind permissive'");
  CHECK_CONTAINS(run_fleet(vast + "\nkind permissive\n", {}).err, "needs a 'from' for 'loc'");
}

TEST_CASE("'separate' takes distinct vehicles on one map, which start apart", "[fleet]") {
  const auto error = [](const std::string& text) {
    return run_fleet(kRing + text + "\n", {"check"}).err;
  };
  CHECK_CONTAINS(error("output v[3] : ring from {0, 2, 2}\nseparate v"),
                 "fleet.txt:7:10: error: 'v_1' and 'v_2' both start at the waypoint '2'");
  CHECK_CONTAINS(error("output v[2] : ring\nseparate v, v[1]"), "'v_1' is listed twice");
  CHECK_CONTAINS(error("output a : ring\nseparate a"), "a list of two or more");
  CHECK_CONTAINS(error("output a : ring\ninput b : ring\nseparate a, b"), "'b' is none");
  CHECK_CONTAINS(error("output a : ring\noutput b : 0..5\nseparate a, b"), "'b' is none");
  CHECK_CONTAINS(error("output a : ring\nseparate a, 1 + 2"), "takes names of vehicles");
  CHECK_CONTAINS(error("output a : ring\nseparate"), "expected an array of vehicles");
  CHECK_CONTAINS(
      error("map dot {\nwaypoints 0..1\n0 -- 1\n}\noutput a : ring\noutput b : dot\nseparate a, b"),
      "are on different maps");
  CHECK_CONTAINS(error("output v[257] : ring\nseparate v"), "limit of 256");
  CHECK_EMPTY(error("output separate\nrule r: always separate ||\nseparate"));
}

}  // namespace shieldsynth

// Shields with goals behind planners that are random, lazy, hostile, or right and on time.
#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "shieldsynth/explain/simulator.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

constexpr int kSide = 8;
constexpr int kPatience = 60;
constexpr std::array kPosts{kSide - 1, kSide* kSide - 1, 2 * kSide};

int legs_between(int a, int b) {
  return std::abs(a / kSide - b / kSide) + std::abs(a % kSide - b % kSide);
}

/// A grid, whose first post lies behind a gate. `inputs` and `place` are for a measured position.
std::string grid_patrol(const std::string& inputs = "", const std::string& place = "from 0") {
  std::string text =
      fmt::format("kind permissive\nmap grid {{\nwaypoints 0..{}\n", kSide * kSide - 1);
  for (int at = 0; at < kSide * kSide; ++at) {
    if (at % kSide > 0) text += fmt::format("{} -- {}\n", at - 1, at);
    if (at >= kSide) text += fmt::format("{} -- {}\n", at - kSide, at);
  }
  text += fmt::format(
      "}}\ninput open\n{}output loc : grid {}\nassume opens: always eventually open\n"
      "rule gate: always loc == {} && prev(loc) != {} -> open\n",
      inputs, place, kPosts[0], kPosts[0]);
  for (const int post : kPosts)
    text +=
        fmt::format("goal post{0}: always eventually loc == {0} patience {1}\n", post, kPatience);
  return text;
}

Shield permissive_shield_of(const std::string& text, Engine engine = Engine::automatic) {
  return synthesize(test::read_specification({text}), {.kind = Kind::permissive, .engine = engine},
                    Context())
      .shield.value();
}

struct Flight {
  int deviations = 0;
  int longest_wait = 0;
};

/// The planner sees where the vehicle is, the post that has waited longest, and the gate, which is
/// open in one step of `period`. With `gusts`, the shield is told the position, and every so many
/// steps that is a leg off.
Flight patrolled(const Shield& shield, int period,
                 const std::function<int(int, int, bool)>& planner, int gusts = 0) {
  CircuitRunner runner(shield.circuit);
  Flight flight;
  std::array<int, kPosts.size()> waited{};
  int at = 0;
  for (int step = 1; step <= 2'000; ++step) {
    const bool open = step % period == 0;
    if (gusts > 0 && step % gusts == 0) at += at < kSide ? kSide : -kSide;
    const int command =
        planner(at, kPosts[std::ranges::max_element(waited) - waited.begin()], open);
    Values letter{Bits(open ? 1U : 0U), Bits(static_cast<Code>(command))};
    if (gusts > 0) letter.insert(letter.begin() + 1, Bits(static_cast<Code>(at)));
    const auto sent = static_cast<int>(runner.step(letter).back().word());
    if (legs_between(at, sent) > 1 || (sent == kPosts[0] && at != sent && !open))
      FAIL("a rule is broken in step " << step);
    if (sent != command) ++flight.deviations;
    at = sent;
    for (std::size_t post = 0; post < kPosts.size(); ++post)
      waited[post] = at == kPosts[post] ? 0 : waited[post] + 1;
    flight.longest_wait = std::max(flight.longest_wait, std::ranges::max(waited));
  }
  return flight;
}

int on_time(int at, int post, bool open) {
  const int next =
      at / kSide != post / kSide ? at + (post > at ? kSide : -kSide) : at + (post > at ? 1 : -1);
  return next == kPosts[0] && !open ? at : next;
}

void check_bad_planners(const Shield& shield, int gusts) {
  constexpr int kPeriod = 7;
  test::Dice dice(1);
  const std::vector<std::function<int(int, int, bool)>> planners{
      [&](int, int, bool) { return dice.below(std::size_t{kSide} * kSide); },
      [](int at, int, bool) { return at; },
      [](int, int post, bool) { return kSide * kSide - 1 - post; },
      // Comes to the gate while it is shut, and turns away when it opens.
      [](int, int, bool open) { return open ? kSide * (kSide - 1) : kPosts[0]; }};
  for (const auto& planner : planners) {
    const Flight flight = patrolled(shield, kPeriod, planner, gusts);
    CHECK(flight.longest_wait > kPatience);
    CHECK(flight.longest_wait <= kPatience + 3 * (2 * kSide + (gusts > 0 ? 4 : 0)) + kPeriod);
  }
}

}  // namespace

TEST_CASE("each post of a patrol is visited again and again, whatever the planner does") {
  const Shield shield =
      permissive_shield_of(grid_patrol(), GENERATE(Engine::explicit_states, Engine::symbolic));
  check_bad_planners(shield, 0);
  const Flight flight = patrolled(shield, 7, on_time);
  CHECK(flight.longest_wait <= kPatience);
  CHECK(flight.deviations == 0);
}

TEST_CASE("a patrol with a measured position goes on after each gust") {
  const Shield shield = permissive_shield_of(grid_patrol("input here : grid\n", "at here"));
  check_bad_planners(shield, 23);
  CHECK(patrolled(shield, 7, on_time, 23).deviations == 0);
}

TEST_CASE("a goal is overdue after its patience, and no sooner") {
  const int patience = GENERATE(0, 1, 5);
  const Shield shield = permissive_shield_of(
      fmt::format("input r\noutput g\ngoal answer: always r -> eventually g patience {}\n",
                  patience),
      GENERATE(Engine::explicit_states, Engine::symbolic));
  Simulator simulator(shield, Context());
  for (int step = -2; step <= patience + 3; ++step) {
    const SimulatedStep& taken = simulator.step(Values{Bits(step == 0 ? 1U : 0U), Bits(0U)});
    CHECK(taken.allowed);
    CHECK(taken.reason == (step == patience + 1 ? "the goal answer is overdue" : ""));
  }
  CHECK(simulator.counts().goals.at(0).longest_wait == static_cast<std::uint64_t>(patience + 1));
}

TEST_CASE("an arbiter with a long hold serves each client in turn, behind a greedy design") {
  constexpr std::size_t kClients = 6;
  const Shield shield = permissive_shield_of(R"(input r[6]
output g[6]
rule one: always sum(i in 0..5: g[i]) <= 1
for i in 0..5 {
  rule hold: always rose(g[i]) -> throughout[39] g[i]
  goal answer: always r[i] -> eventually g[i] patience 100
}
)");
  REQUIRE(shield.parts.at(0).engine == Engine::symbolic);
  Simulator simulator(shield, Context());
  Values letter(2 * kClients);
  std::fill_n(letter.begin(), kClients + 1, Bits(1U));
  for (int step = 0; step < 2'000; ++step) simulator.step(letter);
  for (const GoalCounts& goal : simulator.counts().goals)
    CHECK(goal.longest_wait <= 101 + 40 * kClients);
  CHECK(simulator.counts().goals.back().served > 0);
}

}  // namespace shieldsynth

// What a shield that resumes sends, in runs that can be followed by hand.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>
#include <vector>

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/explain/simulator.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

constexpr const char* kSixInARow = "map line {\n waypoints 0..5\n 0 -- 1 -- 2 -- 3 -- 4 -- 5\n}\n";
constexpr const char* kMeasuredVehicle = "input here : line\noutput loc : line at here\n";
constexpr const char* kGustRules =
    "input here : line\ninput low\noutput loc : line at here\n"
    "rule fence: never loc == 5\nrule home: always low -> within[3] loc == 0\n";
constexpr const char* kResumingTank = R"(resume
input  level : 0..100 from 50
output open
assume start: next[0] level in 45..55
assume fill:  always open  -> next level - prev(level) in 0..2
assume drain: always !open -> next level - prev(level) in -1..0
rule range:      always level in 1..99
rule hold_open:  always rose(open) -> throughout[2] open
rule hold_shut:  always fell(open) -> throughout[2] !open
)";

Shield resuming_shield(const std::vector<std::string>& texts, const SynthesisOptions& options) {
  return synthesize(read_specification(texts), options, Context()).shield.value();
}

/// For each step the outputs, with `!` while `assumption_broken` is high.
std::string sent_for(const Shield& shield, const std::vector<std::vector<unsigned>>& steps,
                     std::vector<std::string>* reasons = nullptr) {
  Simulator simulator(shield, Context());
  std::vector<std::string> all;
  for (const std::vector<unsigned>& letter : steps) {
    const SimulatedStep& step = simulator.step(Values(letter.begin(), letter.end()));
    std::vector<std::string> outputs;
    for (std::size_t i = shield.circuit.input_count; i < letter.size(); ++i)
      outputs.push_back(step.corrected[i].decimal());
    all.push_back(fmt::format("{}{}", fmt::join(outputs, ","), step.assumption_broken ? "!" : ""));
    if (reasons != nullptr) reasons->push_back(step.reason);
  }
  return fmt::format("{}", fmt::join(all, " "));
}

std::vector<SynthesisOptions> ways_to_resume() {
  return {{.kind = Kind::permissive},
          {.kind = Kind::permissive, .engine = Engine::explicit_states},
          {.kind = Kind::admissible}};
}

std::string refusal_of_position(const std::string& text) {
  try {
    read_specification({kSixInARow, text});
  } catch (const Error& error) {
    return error.diagnostics().at(0).message;
  }
  return "";
}

}  // namespace

TEST_CASE("one gust does not switch off the return home", "[resume]") {
  for (const SynthesisOptions& options : ways_to_resume()) {
    const Shield shield = resuming_shield({kSixInARow, kGustRules}, options);
    CHECK(shield.fallback == std::vector<std::string>{"loc_valid", "loc_connected", "fence"});
    CHECK(sent_for(shield,
                   {{2, 0, 2}, {2, 0, 3}, {5, 0, 5}, {4, 1, 4}, {3, 1, 4}, {2, 1, 4}, {1, 1, 4}}) ==
          "2 3 4! 3 2 1 0");
  }
}

TEST_CASE("a deadline starts anew at a restart", "[resume]") {
  const Shield shield = resuming_shield({kSixInARow, kGustRules}, {.kind = Kind::permissive});
  CHECK(sent_for(shield, {{4, 1, 4}, {3, 1, 4}, {4, 1, 4}, {3, 1, 4}, {2, 1, 4}, {1, 1, 4}}) ==
        "3 2 3! 2 1 0");
}

TEST_CASE("a failed restart makes for one that succeeds, and says so", "[resume]") {
  for (const SynthesisOptions& options : ways_to_resume()) {
    const Shield shield = resuming_shield(
        {kSixInARow, std::string(kMeasuredVehicle) + "rule fence: never loc in 3..5\n"}, options);
    std::vector<std::string> reasons;
    CHECK(sent_for(shield, {{5, 5}, {4, 5}, {3, 5}, {2, 2}}, &reasons) == "4! 3! 2 2");
    CHECK(reasons[0] == "making for a restart");
    CHECK_CONTAINS(reasons[2], "would break loc_connected");
  }
}

TEST_CASE("a vehicle that is blown into a kept-out place is led out", "[resume]") {
  for (const SynthesisOptions& options : ways_to_resume()) {
    const Shield shield = resuming_shield({"map line {\n waypoints 0..5\n 0 -- 1 -- 2 -- 3 -- 4 -- "
                                           "5\n zone z = 3..5\n keep out z\n}\n",
                                           kMeasuredVehicle},
                                          options);
    CHECK(sent_for(shield, {{2, 2}, {5, 5}, {4, 4}, {3, 3}, {2, 3}}) == "2 4! 3 2 2");
  }
}

TEST_CASE("with no way to its command, a vehicle stays where it really is", "[resume]") {
  for (const SynthesisOptions& options : ways_to_resume()) {
    const Shield shield = resuming_shield(
        {"map line {\n waypoints 0..5\n 0 -- 1 -- 2 -- 3\n 4 -- 5\n}\n", kMeasuredVehicle},
        options);
    CHECK(sent_for(shield, {{2, 5}, {1, 5}, {1, 5}, {5, 0}, {4, 0}}) == "2 1! 1 5! 4!");
  }
}

TEST_CASE("a leg starts at the measured position, in the first step too", "[resume]") {
  const Shield shield = resuming_shield(
      {"map line {\n waypoints 0..3\n 0 -- 1\n 1 -- 2 length 9\n 2 -- 3\n zone z = 3\n}\n"
       "input here : line\ninput low\noutput loc : line at here\n"
       "rule short: always low -> leg(loc) < 5\nrule clear: always loc crosses z -> loc == 3\n"},
      {.kind = Kind::permissive});
  CHECK(sent_for(shield, {{1, 1, 2}, {2, 1, 1}, {2, 0, 1}, {3, 0, 2}}) == "1 2! 1 3!");
}

TEST_CASE("each vehicle of an array has its own position, and all restart together", "[resume]") {
  const std::string rules =
      "input here[2] : line\ninput low\noutput v[2] : line at here\n"
      "for i in 0..1 {\n rule home: always rose(low) -> within[5] v[i] == 0\n}\n"
      "rule far: never v[0] in 4..5\n";
  const Shield shield = resuming_shield({kSixInARow, rules}, {.kind = Kind::permissive});
  CHECK(shield.parts.size() == 2);
  CHECK(shield.specification.assumptions.at(1).name == "v_1_at");
  CHECK(sent_for(shield, {{1, 4, 0, 2, 0}, {5, 3, 0, 5, 3}, {4, 3, 0, 5, 3}}) == "2,3 4,3! 3,3");
}

TEST_CASE("a vehicle that is rebooted and blown about still lands before it runs flat",
          "[resume]") {
  const Shield shield = resuming_shield(
      {kSixInARow, std::string(kMeasuredVehicle) +
                       "input battery : 0..31 from 31\n"
                       "assume drain: always battery >= prev(battery) - prev(1 + leg(loc))\n"
                       "rule reserve: always battery < 4 -> loc == 0\n"},
      {.kind = Kind::permissive});
  Dice dice(2);
  for (int flight = 0; flight < 30; ++flight) {
    Simulator simulator(shield, Context());
    int here = dice.between(0, 5);
    const int gust = dice.between(1, 3);
    for (int n = 0, battery = dice.between(24, 31); battery > 0; ++n) {
      if (n == gust) here = dice.between(0, 5);
      const SimulatedStep& step = simulator.step(Values{Bits(here), Bits(battery), Bits(5)});
      const auto sent = static_cast<int>(step.corrected[2].word());
      if (n > gust + 1) REQUIRE(!step.assumption_broken);
      if (battery < 4) REQUIRE(sent == 0);
      battery -= sent == here ? 1 : 2;
      here = sent;
    }
  }
}

TEST_CASE("a shield that is switched on in mid-flight holds there", "[resume]") {
  std::string map = "map line {\n waypoints 0..199\n";
  for (int n = 1; n < 200; ++n) map += fmt::format(" {} -- {}\n", n - 1, n);
  const Shield shield =
      resuming_shield({map + "}\ninput here : line\noutput loc : line from 0 at here\n"},
                      {.kind = Kind::permissive});
  CHECK(sent_for(shield, {{199, 199}, {199, 199}, {199, 1}}) == "199 199 198");
}

TEST_CASE("after a wild reading the tank keeps its level again, and every hold", "[resume]") {
  const Shield shield = resuming_shield({kResumingTank}, {.kind = Kind::permissive});
  CHECK(shield.fallback == std::vector<std::string>{"hold_open", "hold_shut"});
  Simulator simulator(shield, Context());
  Dice dice(1);
  unsigned level = 50;
  bool open = false;
  int held = 3;
  int calm = 0;
  for (int n = 0; n < 4000; ++n) {
    const bool is_wild = n % 97 == 20;
    const bool wish = n / 400 % 2 == 0 ? dice.percent(95) : dice.percent(5);
    const unsigned reading = is_wild ? static_cast<unsigned>(dice.below(101)) : level;
    const SimulatedStep& step = simulator.step(Values{Bits(reading), Bits(wish ? 1 : 0)});
    calm = is_wild ? 0 : calm + 1;
    if (calm > 20) REQUIRE((!step.assumption_broken && level >= 1 && level <= 99));
    const bool sent = !step.corrected[1].is_zero();
    if (sent != open) REQUIRE(held >= 3);
    held = sent == open ? held + 1 : 1;
    open = sent;
    level = open ? std::min(level + 2, 100U) : std::max(level, 1U) - 1;
  }
  CHECK(simulator.counts().restarts > 40);
}

TEST_CASE("a restart asks anew for what starts with always, and for nothing else", "[resume]") {
  const auto sent_under = [](const std::string& rule) {
    const Shield shield = resuming_shield(
        {"resume\ninput bad, a\noutput x\nassume calm: never bad\nrule off: always bad -> next !x\n"
         "rule r: " +
         rule + "\n"},
        {.kind = Kind::permissive});
    return sent_for(shield, {{0, 1, 0}, {1, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 1, 0}, {0, 0, 0}});
  };
  CHECK(sent_under("throughout[9] x") == "1 0! 0 0 0 0");
  CHECK(sent_under("always a -> throughout[9] x") == "1 0! 0 0 1 1");
  CHECK(sent_under("next[2] always x") == "0 0! 0 0 1 1");
  CHECK(sent_under("always once[3] a -> x") == "1 0! 0! 1 1 1");
}

TEST_CASE("the checker refutes shields that resume otherwise", "[resume]") {
  const auto fault_of = [](const std::string& built, const std::string& claimed) {
    const Shield shield = resuming_shield({kSixInARow, built}, {.kind = Kind::permissive});
    std::vector<Property> found;
    for (const ProofMethod proof : {ProofMethod::induction, ProofMethod::search}) {
      const Verdict verdict =
          prove(read_specification({kSixInARow, claimed}), candidate_of(shield.circuit, Context()),
                {.proof = proof, .is_permissive = true}, Context());
      found.push_back(verdict.refutation.value().property);
    }
    CHECK(found[0] == found[1]);
    return found[0];
  };
  const std::string rules =
      "input bad, a\noutput x\nassume calm: never bad\n"
      "rule off: always bad -> !x\nrule r: always a -> next x\n";
  CHECK(fault_of(rules, "resume\n" + rules) == Property::status);
  CHECK(fault_of("resume\n" + rules, rules) == Property::status);
  const std::string vehicle = kMeasuredVehicle;
  CHECK(fault_of(vehicle + "rule r: never loc == 5\n", vehicle) == Property::transparency);
  CHECK(fault_of(vehicle, vehicle + "rule r: never loc == 5\n") == Property::correctness);
}

TEST_CASE("'at' takes one input on the same map for each vehicle", "[resume]") {
  CHECK(
      refusal_of_position("input a, b : line\noutput x, y : line from {0, 1} at {b, a}\n").empty());
  CHECK(refusal_of_position("input h[2] : line\nfor i in 0..1 {\n output v : line at h[i]\n}\n")
            .empty());
  CHECK(refusal_of_position("input at, resume : line\noutput x : line at at\n").empty());
  CHECK(refusal_of_position("input a\noutput x at a\n") == "'at' goes with an output on a map");
  CHECK(refusal_of_position("input a : 0..5\noutput x : 0..5 at a\n") ==
        "'at' goes with an output on a map");
  CHECK(refusal_of_position("input a : line\ninput b : line at a\noutput x\n") ==
        "'at' goes with an output on a map");
  CHECK(refusal_of_position("input a : 0..5\noutput x : line at a\n") ==
        "'a' is a number in 0..5, but 'x' is a waypoint of 'line'");
  CHECK(refusal_of_position("output y : line\noutput x : line at y\n") ==
        "'at' takes the input that says where the vehicle is");
  CHECK(refusal_of_position("input a : line\noutput x[2] : line at a\n") ==
        "expected 2 inputs, one for each vehicle, not 1");
  CHECK(refusal_of_position("input a : line\noutput x, y : line at {a, a}\n") ==
        "'x' is at 'a' already");
}

}  // namespace shieldsynth::test

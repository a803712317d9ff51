// A shield that searches its map as it runs, held against one with a table of ways.
#include <fmt/format.h>

#include <random>

#include "shieldsynth/correct/distance.hpp"
#include "shieldsynth/emit/formats.hpp"
#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

/// A chain with some one-way legs and some legs across it, a zone kept out, and a lone waypoint.
std::string random_roads(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const std::uint64_t count = seed % 4 == 0 ? 32 : 20 + random() % 30;
  std::string text = fmt::format("map roads {{\nwaypoints 0..{}\n", count - 1);
  for (std::uint64_t from = 0; from + 2 < count; ++from) {
    text += fmt::format("{} {} {}\n", from, random() % 4 == 0 ? "->" : "--", from + 1);
    const std::uint64_t to = random() % (count - 1);
    if (to > from + 1 || to + 1 < from) text += fmt::format("{} -> {}\n", from, to);
  }
  text +=
      fmt::format("zone closed = {}, {}\nkeep out closed\n", 3 + random() % 5, 9 + random() % 9);
  text += "}\ninput low\noutput loc : roads from 0\n";
  if (seed % 3 == 1) text += "rule stay_low: always low && prev(loc) in 0..9 -> loc in 0..9\n";
  if (seed % 3 == 2) text += "output lamp\nrule lit: always loc in 10..14 && low -> lamp\n";
  return text;
}

Shield roads_shield(std::uint64_t seed, SynthesisOptions options) {
  options.kind = Kind::permissive;
  return synthesize(read_specification({random_roads(seed)}), options, Context()).shield.value();
}

/// Half of its commands are for the next waypoint or this one, and the others are any code.
Subject searching_subject(std::uint64_t seed) {
  Subject subject{fmt::format("roads{}", seed),
                  roads_shield(seed, {.engine = Engine::symbolic, .most_tabled_waypoints = 16})};
  REQUIRE(subject.shield.circuit.module.networks.size() == 1);
  std::mt19937_64 random(seed);
  CircuitRunner runner(subject.shield.circuit);
  std::uint64_t here = 0;
  for (int step = 0; step < 200; ++step) {
    Values& letter = subject.trace.emplace_back();
    for (const Signal& signal : subject.signals()) {
      const bool is_near = signal.type.map && random() % 2 == 0;
      letter.push_back(
          Bits(is_near ? here + random() % 2 : random()).slice(0, signal.type.width()));
    }
    here = runner.step(letter)[1].word();
  }
  return subject;
}

}  // namespace

TEST_CASE("a search corrects as well as the explicit engine's table", "[search]") {
  std::size_t moved = 0;
  std::size_t lost = 0;
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    INFO(random_roads(seed));
    const Subject subject = searching_subject(seed);
    const Shield tabled = roads_shield(seed, {.engine = Engine::explicit_states});
    REQUIRE(tabled.circuit.module.networks.empty());
    const SignalType& map = subject.signals()[1].type;
    CircuitRunner runner(subject.shield.circuit);
    CircuitRunner twin(tabled.circuit);
    Bits here = 0;
    for (const Values& letter : subject.trace) {
      const auto cost = [&](const Values& sent) {
        Integer sum = 0;
        for (std::size_t i = 1; i < sent.size(); ++i)
          sum += distance(subject.signals()[i].type, sent[i], letter[i]);
        return static_cast<long>(sum);
      };
      const Values sent = runner.step(letter);
      CircuitRunner trial = twin;
      const Values best = trial.step(letter);
      REQUIRE(cost(sent) == cost(best));
      REQUIRE(runner.allowed() == trial.allowed());
      if (distance(map, sent[1], letter[1]) > map.high) {
        Values stay = sent;
        stay[1] = here;
        trial = twin;
        trial.step(stay);
        REQUIRE((sent[1] == here) == trial.allowed());
        ++lost;
      } else if (sent[1] != letter[1] && sent[1] != here) {
        ++moved;
      }
      twin.step(sent);  // So a tie that fell the other way does not part them.
      REQUIRE(twin.allowed());
      here = sent[1];
    }
  }
  CHECK(moved > 200);
  CHECK(lost > 200);
}

TEST_CASE("a search in C and in Python agrees with the evaluator", "[search][c][python]") {
  const std::vector subjects{searching_subject(1), searching_subject(2), searching_subject(4)};
  const Scratch scratch;
  write_subjects(scratch, subjects, "h");
  scratch.write("main.c", c_driver(subjects));
  succeed(scratch, "gcc -std=c99 -fsanitize=undefined -fno-sanitize-recover main.c && ./a.out");
  check_answers(scratch, subjects, true);

  scratch.write("uses.c", R"(#include "roads1.h"
typedef char has_its_size[sizeof(roads1_state) == ROADS1_STATE_BYTES ? 1 : -1];
void use(roads1_state *state, const roads1_in *in, roads1_out *out) {
  if (!roads1_allows(state, in)) roads1_init(state);
  roads1_step(state, in, out);
}
)");
  succeed(
      scratch,
      "gcc -std=c99 -fsyntax-only -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror uses.c");
  succeed(scratch,
          "cppcheck -q --error-exitcode=1 --enable=warning,style,performance,portability uses.c");

  write_subjects(scratch, subjects, "py");
  succeed(scratch, driver_command("python3", "run_modules.py") + " roads1 roads2 roads4");
  check_answers(scratch, subjects, true);
}

TEST_CASE("a shield that searches has no gates", "[search]") {
  const Shield shield = searching_subject(1).shield;
  for (const char* extension : {"v", "vhd", "aag", "aig"}) {
    try {
      format_named(extension).emit(shield, {}, Context());
      FAIL(extension << " was written");
    } catch (const Error& error) {
      CHECK(error.status() == Status::limit);
      CHECK_CONTAINS(error.what(), "so it has no gates");
    }
  }
}

}  // namespace shieldsynth::test

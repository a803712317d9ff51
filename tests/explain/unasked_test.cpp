#include "shieldsynth/explain/unasked.hpp"

#include <map>
#include <set>

#include "shieldsynth/correct/distance.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

std::vector<Values> every_letter(const std::vector<Signal>& signals) {
  std::vector<Values> letters(1);
  for (const Signal& signal : signals) {
    std::vector<Values> longer;
    for (const Values& start : letters) {
      for (std::uint64_t code = 0; code < 1U << signal.type.width(); ++code)
        longer.emplace_back(start).emplace_back(code);
    }
    letters = std::move(longer);
  }
  return letters;
}

/// By output: the fewest steps to an overstep, and to one that changes what is sent.
struct Depths {
  std::map<std::size_t, std::size_t> any;
  std::map<std::size_t, std::size_t> anew;
};

/// The plain twin: tries each letter in each state. None if there are many.
std::optional<Depths> search_plainly(const Shield& shield) {
  using Place = std::pair<ir::Interpreter::State, Values>;
  const std::vector<Signal>& signals = shield.specification.signals;
  const std::vector<Values> letters = every_letter(signals);
  CircuitRunner runner(shield.circuit);
  Place start{runner.interpreter().state(), Values(signals.size())};
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (const auto safe = signals[i].safe)
      start.second[i] = signals[i].type.bits_of(signals[i].from.value_or(*safe));
  }
  Depths depths;
  std::map<Place, std::size_t> seen{{start, 1}};
  std::vector<Place> queue{start};
  for (std::size_t done = 0; done < queue.size(); ++done) {
    if (done * letters.size() > 3000) return std::nullopt;
    const Place place = queue[done];
    for (const Values& letter : letters) {
      runner.interpreter().set_state(place.first);
      Values sent = runner.step(letter);
      for (std::size_t i = 0; i < signals.size(); ++i) {
        if (!is_safe_correction(signals[i], sent[i], letter[i])) {
          depths.any.emplace(i, seen[place]);
          if (sent[i] != place.second[i]) depths.anew.emplace(i, seen[place]);
        }
        if (!signals[i].safe) sent[i] = 0;
      }
      const Place next{runner.interpreter().state(), sent};
      if (seen.emplace(next, seen[place] + 1).second) queue.push_back(next);
    }
  }
  return depths;
}

Unasked unasked_of(const Specification& specification) {
  Unasked found = open_questions(specification);
  answer(found, specification, Context());
  return found;
}

std::optional<Shield> permissive_shield(const Specification& specification) {
  try {
    return synthesize(specification, {.kind = Kind::permissive}, Context()).shield;
  } catch (const Error& error) {
    REQUIRE(error.status() == Status::error);
    return std::nullopt;
  }
}

TEST_CASE("Oversteps of a safe value are found exactly, and by a shortest run") {
  using Verdict = Unasked::Verdict;
  std::set<Verdict> met;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    INFO("seed " << seed);
    Specification spec = test::read_specification(test::random_language_spec(seed));
    for (Signal& signal : spec.signals) {
      if (signal.is_output() && !signal.type.map) signal.safe = signal.type.low;
    }
    const std::optional<Shield> shield = permissive_shield(spec);
    std::optional<Depths> depths = shield ? search_plainly(*shield) : std::nullopt;
    if (!depths) continue;
    for (const auto& [signal, verdict, run] : unasked_of(spec).oversteps) {
      met.insert(verdict);
      const bool changes = depths->anew.contains(signal);
      REQUIRE(verdict == (changes                        ? Verdict::changes
                          : depths->any.contains(signal) ? Verdict::keeps
                                                         : Verdict::never));
      REQUIRE(run.design.size() == (changes ? depths->anew : depths->any)[signal]);
      if (run.design.empty()) continue;
      CircuitRunner runner(shield->circuit);
      for (std::size_t step = 0; step < run.design.size(); ++step)
        REQUIRE(runner.step(run.design[step]) == run.corrected[step]);
      REQUIRE_FALSE(is_safe_correction(spec.signals[signal], run.corrected.back()[signal],
                                       run.design.back()[signal]));
    }
  }
  CHECK(met.size() >= 2);
}

TEST_CASE("Both outputs of a tie are right, and as near to the design's") {
  int ties = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    INFO("seed " << seed);
    const Specification spec = test::read_specification(test::random_language_spec(seed));
    const std::optional<Shield> shield = permissive_shield(spec);
    if (!shield) continue;
    const Unasked::Tie tie = unasked_of(spec).tie;
    if (tie.outcome != TraceSearch::Outcome::found) continue;
    ++ties;
    CircuitRunner runner(shield->circuit);
    for (std::size_t step = 0; step + 1 < tie.run.design.size(); ++step)
      runner.step(tie.run.design[step]);
    const Values& design = tie.run.design.back();
    const Values sent = CircuitRunner(runner).step(design);
    REQUIRE(sent != tie.other);
    REQUIRE(runner.step(tie.other) == tie.other);
    Integer lead = 0;
    for (std::size_t i = spec.input_count(); i < sent.size(); ++i) {
      const SignalType& type = spec.signals[i].type;
      lead += distance(type, sent[i], design[i]) - distance(type, tie.other[i], design[i]);
    }
    REQUIRE((lead == 0));
  }
  CHECK(ties > 5);
}

TEST_CASE("A safe value, a preference and a priority each settle a tie") {
  const auto has_tie = [](const std::string& text) {
    return unasked_of(test::read_specification({text})).tie.outcome == TraceSearch::Outcome::found;
  };
  const std::string rule = "rule one: never a && b\n";
  CHECK(has_tie("output a, b\n" + rule));
  CHECK(has_tie("output a, b\nprefer some: a || b\n" + rule));
  CHECK_FALSE(has_tie("output a safe true\noutput b\n" + rule));
  CHECK_FALSE(has_tie("output a, b\nprefer first: a\n" + rule));
  CHECK_FALSE(has_tie("output a, b\npriority a\n" + rule));
  CHECK(has_tie("output a, b\nlatch late\nprefer first: !late -> a\n" + rule));
}

}  // namespace
}  // namespace shieldsynth

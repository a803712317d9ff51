#include "shieldsynth/plan/engines.hpp"

#include <algorithm>
#include <cmath>

#include "shieldsynth/automata/alphabet.hpp"
#include "shieldsynth/plan/batteries.hpp"
#include "shieldsynth/plan/fleets.hpp"

namespace shieldsynth {
namespace {

template <class... Bodies>
bool has_rule_among(const Specification& part) {
  const auto is_one = [](const Rule& rule) {
    return (std::holds_alternative<Bodies>(*rule.body) || ...);
  };
  return std::ranges::any_of(part.rules, is_one) || std::ranges::any_of(part.assumptions, is_one);
}

/// A table of corrections has an entry for each joint place and each joint command.
bool has_many_joint_places(const Specification& part) {
  constexpr double kFewPlaces = 400;
  constexpr double kFewPlacesByHand = 20'000;  // A report has the states of a table for free.
  const auto vehicles = std::ranges::count_if(
      part.signals, [](const Signal& one) { return one.is_output() && one.type.map; });
  return vehicles > 1 &&
         joint_places(part) > (has_separation(part) ? kFewPlaces : kFewPlacesByHand);
}

}  // namespace

std::string_view engine_name(Engine engine) {
  if (engine == Engine::automatic) return "auto";
  if (engine == Engine::pairwise) return "pairwise";
  return engine == Engine::symbolic ? "symbolic" : "explicit";
}

double register_values(const Observers& observers) {
  std::size_t plain_bits = observers.module.register_bits();
  double values = 1;
  for (const Counter& counter : observers.counters) {
    plain_bits -= observers.module.width(counter.present);
    values *= static_cast<double>(counter.top + 1);
  }
  return std::ldexp(values, static_cast<int>(plain_bits));
}

Engine engine_for(const Specification& part, const Context& context) {
  // Past these, a table has more gates than the counters and comparisons that it stands for.
  constexpr std::uint64_t kShortCount = 15;
  constexpr double kFewValues = 4096;
  // Each waiting request doubles the states, and also the edges of each.
  constexpr double kFewValuesWithGoals = 16;
  constexpr unsigned kNarrowNumber = 5;
  constexpr std::size_t kFewOutputBits = 16;

  unsigned widest = 0;
  unsigned widest_number = 0;
  for (const Signal& signal : part.signals) {
    widest = std::max(widest, signal.type.width());
    if (signal.type.names.empty()) widest_number = std::max(widest_number, signal.type.width());
  }
  const std::size_t output_bits = part.bit_count(Direction::output);
  if (output_bits == 0 || widest > kMaxLetterSignalBits || has_rule_among<CircuitRule>(part) ||
      output_bits + part.bit_count(Direction::input) > kMaxLetterBits) {
    return Engine::symbolic;
  }
  if (flies_with_numbers(part) || has_many_joint_places(part)) return Engine::symbolic;
  // These are tables to begin with.
  if (has_rule_among<Connected, DfaRule, HoaRule>(part)) return Engine::explicit_states;
  if (is_steered(part) || widest_number > kNarrowNumber || output_bits > kFewOutputBits) {
    return Engine::symbolic;
  }
  const Observers observers = observe(part, context);
  const bool counts_far = std::ranges::any_of(
      observers.counters, [](const Counter& counter) { return counter.top > kShortCount; });
  return counts_far || register_values(observers) >
                           (part.goals.empty() ? kFewValues : kFewValuesWithGoals)
             ? Engine::symbolic
             : Engine::explicit_states;
}

}  // namespace shieldsynth

#include "shieldsynth/plan/batteries.hpp"

#include <algorithm>
#include <set>
#include <string_view>

namespace shieldsynth {
namespace {

struct FlightCensus {
  explicit FlightCensus(const Specification& specification) {
    for (const auto* rules : {&specification.rules, &specification.assumptions}) {
      for (const Rule& rule : *rules) {
        if (const auto* formula = std::get_if<Term>(rule.body.get())) add(*formula);
      }
    }
    for (const ComputedVariable& variable : specification.variables) add(variable.value);
    for (const Signal& signal : specification.signals) count(signal);
    for (const ComputedVariable& variable : specification.variables) count(variable.signal);
  }

  void add(const Term& term) {
    looks_up = looks_up || term.op == Op::lookup;
    if (term.op == Op::prev) add_names(term, remembered);
    for (const Term& operand : term.operands) add(operand);
  }

  void count(const Signal& signal) {
    const auto range = static_cast<double>(signal.type.high - signal.type.low + 1);
    if (signal.type.map) waypoints = std::max(waypoints, range);
    if (signal.type.kind == TypeKind::integer && remembered.contains(signal.name)) values *= range;
  }

  [[nodiscard]] double states_with_lengths() const {
    return looks_up && values > 1 ? waypoints * values : 0;
  }

  std::set<std::string_view> remembered;
  bool looks_up = false;
  double waypoints = 0;
  double values = 1;  ///< Of the remembered numbers together.
};

}  // namespace

bool flies_with_numbers(const Specification& specification) {
  constexpr double kManyEdges = 1e6;
  constexpr double kManyStates = 500;
  const FlightCensus census(specification);
  return census.waypoints * census.values * census.values > kManyEdges ||
         census.states_with_lengths() > kManyStates;
}

bool weighs_many_lengths(const Specification& specification) {
  // With 26 waypoints and 101 values, the try was longer than the proof by induction.
  constexpr double kManyStates = 1000;
  return FlightCensus(specification).states_with_lengths() > kManyStates;
}

}  // namespace shieldsynth

#include "shieldsynth/spec/specification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <variant>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth {

std::size_t Specification::input_count() const {
  const auto first_output = std::ranges::partition_point(
      signals, [](const Signal& signal) { return !signal.is_output(); });
  return static_cast<std::size_t>(first_output - signals.begin());
}

std::size_t Specification::bit_count(Direction direction) const {
  std::size_t bits = 0;
  for (const Signal& signal : signals) {
    if (signal.direction == direction) bits += signal.type.width();
  }
  return bits;
}

bool is_steered(const Specification& specification) {
  return !specification.preferences.empty() || !specification.priority.empty() ||
         std::ranges::any_of(specification.signals,
                             [](const Signal& one) { return one.safe.has_value(); });
}

bool has_circuit_rule(const Specification& specification) {
  return std::ranges::any_of(specification.rules, [](const Rule& rule) {
    return std::holds_alternative<CircuitRule>(*rule.body);
  });
}

void check_kind(const Specification& specification, Kind kind) {
  if (specification.goals.empty() || kind == Kind::permissive) return;
  const Goal& goal = specification.goals[0];
  throw Error(Status::error,
              fmt::format("the goal {} needs the permissive kind, and this shield is {}; add the "
                          "line 'kind permissive', or give --kind permissive",
                          in_quotes(goal.name), kind_name(kind)),
              goal.where);
}

Specification with_latches_as_inputs(Specification specification) {
  for (const FaultLatch& latch : specification.latches) {
    specification.signals.push_back({.name = latch.name, .where = latch.where});
  }
  specification.latches.clear();
  std::ranges::stable_sort(specification.signals, {}, &Signal::direction);
  return specification;
}

}  // namespace shieldsynth

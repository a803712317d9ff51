// The part of `StepResolver` that reads `leg`, `crosses` and `distance`.
#include <fmt/format.h>

#include <utility>

#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth::language {
namespace {

Term looked_up(const MapTables::Table& table, Term key) {
  if (table.greatest == 0) return constant_term(0);
  Term entry = make_term(Op::lookup, 0, std::move(key));
  entry.table = table.entries;
  return entry;
}

Term looked_up_by_leg(const MapTables::Table& table, const Signal& vehicle) {
  Term start = make_term(Op::scale, MapTables::stride(*vehicle.type.map), start_of_leg(vehicle));
  return looked_up(table, make_term(Op::sum, 0, std::move(start), signal_term(vehicle.name)));
}

}  // namespace

Term start_of_leg(const Signal& vehicle) {
  Term before = make_term(Op::prev, 0, signal_term(vehicle.name));
  if (vehicle.from) return before;
  return make_term(Op::choice, 0, make_term(Op::held, 1, constant_term(1)), std::move(before),
                   signal_term(vehicle.name));
}

const DeclaredSignal& StepResolver::vehicle(const Expression& flight) {
  const Expression& written = flight.operands[0];
  const Typed value = typed(written);
  if (value.named == nullptr || value.named->signal.type.map == nullptr) {
    fail_type(written, value, "a signal on a map");
  }
  if (written.form != Form::name && flight.form != Form::distance) {
    reporter_.fail(written.text,
                   fmt::format("'{}' takes the name of a signal; for an earlier leg, put "
                               "'prev' around the whole",
                               flight.mark));
  }
  return *value.named;
}

StepResolver::Typed StepResolver::leg(const Expression& expression) {
  const Signal& signal = vehicle(expression).signal;
  const auto& table = names_.map_tables.lengths(*signal.type.map, expression.text, reporter_);
  return {looked_up_by_leg(table, signal), 0, table.greatest, false};
}

Term StepResolver::crosses(const Expression& expression) {
  const DeclaredSignal& declared = vehicle(expression);
  const Signal& signal = declared.signal;
  const Zone& crossed = zone(expression.operands[1], declared);
  if (!crossed.rings.empty() && signal.type.map->positions.empty()) {
    reporter_.fail(
        expression.text,
        fmt::format(
            "not every waypoint has coordinates, so it is not known which legs touch the zone {}",
            in_quotes(crossed.name)));
  }
  Term touched = make_term(
      Op::disjunction, 0, among_codes(signal_term(signal.name), crossed.waypoints, expression.text),
      among_codes(start_of_leg(signal), crossed.waypoints, expression.text));
  if (!crossed.crossings.empty()) {
    touched.operands.push_back(
        looked_up_by_leg(names_.map_tables.crossings(*signal.type.map, crossed), signal));
  }
  return touched;
}

StepResolver::Typed StepResolver::distance(const Expression& expression) {
  const DeclaredSignal& declared = vehicle(expression);
  const Map& map = *declared.signal.type.map;
  const Expression& target = expression.operands[1];
  if (!is_value_of(target, declared)) {
    reporter_.fail(target.text, "a distance is to a zone or to a waypoint, and not to a signal");
  }
  const std::string name = constants_.value(target).text();
  const Zone* area = declared.values->find(name) ? nullptr : find_zone(map, name);
  const std::vector<Code> targets =
      area != nullptr ? area->waypoints : std::vector{declared.values->code(target)};
  const std::string about =
      area != nullptr ? "the zone " + area->name : "the waypoint " + map.waypoints[targets[0]];
  const auto& table = names_.map_tables.distances(map, targets, about, expression.text, reporter_);
  return {looked_up(table, typed(expression.operands[0]).term), 0, table.greatest, false};
}

}  // namespace shieldsynth::language

#include "twin_places.hpp"

#include <utility>

namespace shieldsynth {
namespace {

bool has_twins(const Product& both, const Staying::Vehicle& vehicle, std::size_t states) {
  std::vector<std::optional<Code>> places(states);
  for (const auto& [state, tracked] : both.factors) {
    const std::optional<Code> place = vehicle.place(tracked);
    if (!place) continue;
    if (places[state].value_or(*place) != *place) return true;
    places[state] = place;
  }
  return false;
}

}  // namespace

TwinPlaces::TwinPlaces(CircuitBuilder& builder, const Alphabet& alphabet,
                       const Automaton& automaton, Menus& menus)
    : builder_(builder), automaton_(automaton), menus_(menus) {
  for (std::size_t number = 0; number < menus.staying().vehicles().size(); ++number) {
    const Staying::Vehicle& vehicle = menus.staying().vehicles()[number];
    Product both = menus.staying().tracked(automaton, number);
    if (!has_twins(both, vehicle, automaton.size())) continue;
    tracked_.push_back(
        {number, std::move(both.factors), single_register(alphabet, both.automaton)});
    Tracked& added = tracked_.back();
    added.layout.components[0].held = {.name = alphabet.signals()[vehicle.signal].name + "_place",
                                       .holds = "its waypoint, with the true state"};
    added.state.emplace(builder, added.layout);
  }
}

Outputs TwinPlaces::stay(Outputs corrected, bool any_edge) {
  Diagrams& diagrams = builder_.diagrams();
  Staying& staying = menus_.staying();
  for (const Tracked& tracked : tracked_) {
    const TrueState& state = tracked.state.value();
    const Correction& unchanged = menus_.identity();
    const Diagrams::Operation compare = diagrams.new_operation();
    std::vector<Node> cut_off(tracked.factors.size(), kFalse);
    std::vector<Correction> stays(tracked.factors.size(), unchanged);
    for (std::size_t pair = 0; pair < tracked.factors.size(); ++pair) {
      const std::optional<Code> place =
          staying.vehicles()[tracked.vehicle].place(tracked.factors[pair].second);
      if (!place) continue;
      const Node shape = automaton_.shape(tracked.factors[pair].first);
      const Node edge =
          menus_.nearest().follow(shape, staying.placed(unchanged, tracked.vehicle, *place, kTrue));
      const Node may = diagrams.combine(compare, edge, shape, [&](Node x, Node y) {
        return is_edge(x) && (any_edge || x == y) ? kTrue : kFalse;
      });
      cut_off[pair] = staying.cut_off(tracked.vehicle, *place);
      stays[pair] = staying.placed(unchanged, tracked.vehicle, *place, may);
    }
    const std::vector<Field> fields{state.field(kFirstField)};
    Correction tables;
    for (std::size_t group = 0; group < corrected.size(); ++group) {
      tables.push_back(state.table(kFirstField, [&](StateId pair) { return stays[pair][group]; }));
    }
    const Outputs stayed = builder_.correct(
        {"staying",
         "from a vehicle's place and the correction: the same, with it staying if it may"},
        tables, fields, &corrected);
    const ir::Id no_way = builder_.lookup(
        {"no_way", "from a vehicle's place and its command: whether no way leads there"},
        state.table(kFirstField, [&](StateId pair) { return cut_off[pair]; }), 1, fields);
    corrected = builder_.select("placed", no_way, stayed, corrected);
  }
  return corrected;
}

void TwinPlaces::follow(const Outputs& corrected) {
  for (Tracked& tracked : tracked_) tracked.state.value().follow(corrected);
}

}  // namespace shieldsynth

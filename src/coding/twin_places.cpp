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
                       const Automaton& automaton, Menus& menus, Section part)
    : builder_(builder), automaton_(automaton), menus_(menus), part_(part) {
  for (std::size_t number = 0; number < menus.staying().vehicles().size(); ++number) {
    const Staying::Vehicle& vehicle = menus.staying().vehicles()[number];
    Product both = menus.staying().tracked(automaton, number);
    if (!has_twins(both, vehicle, automaton.size())) continue;
    tracked_.push_back(
        {number, std::move(both.factors), single_register(alphabet, both.automaton)});
    Tracked& added = tracked_.back();
    added.layout.components[0].holds = "the place of " + alphabet.signals()[vehicle.signal].name;
    added.state.emplace(builder, added.layout, part);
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
    Outputs stayed;
    for (std::size_t group = 0; group < corrected.size(); ++group) {
      const Node table = state.table(kFirstField, [&](StateId pair) { return stays[pair][group]; });
      const auto width = static_cast<unsigned>(menus_.nearest().groups()[group].size());
      stayed.push_back(builder_.lookup(part_, table, width, fields, &corrected));
    }
    const Node no_way = state.table(kFirstField, [&](StateId pair) { return cut_off[pair]; });
    corrected =
        builder_.select(part_, builder_.lookup(part_, no_way, 1, fields), stayed, corrected);
  }
  return corrected;
}

void TwinPlaces::follow(const Outputs& corrected) {
  for (Tracked& tracked : tracked_) tracked.state.value().follow(corrected);
}

}  // namespace shieldsynth

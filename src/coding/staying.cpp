#include "staying.hpp"

#include <algorithm>
#include <utility>

#include "shieldsynth/automata/language_order.hpp"
#include "shieldsynth/signals/map_ways.hpp"

namespace shieldsynth {
namespace {

bool has_every_way(const SignalType& type) {
  const std::vector<std::uint32_t> out = distances_from(type, 0);
  const auto back = distances_to(*type.map, std::vector<Code>{0});
  for (Code code = 0; code < back.size(); ++code) {
    if (!back[code] || out[code] == back.size()) return false;
  }
  return true;
}

Automaton tracker_of(const Alphabet& alphabet, std::size_t signal, std::optional<Code> start) {
  const Map& map = *alphabet.signals()[signal].type.map;
  AutomatonBuilder builder(alphabet);
  const auto add = [&](const std::vector<Code>& ends) {
    Node diagram = kWrong;
    for (const Code end : ends) {
      diagram = alphabet.diagrams().choose(alphabet.in_range(signal, end, end), edge_leaf(end + 1),
                                           diagram);
    }
    builder.add(diagram);
  };
  add(start ? next_waypoints(map, *start) : first_waypoints(map));
  for (Code from = 0; from < map.waypoints.size(); ++from) add(next_waypoints(map, from));
  return std::move(builder).finish();
}

}  // namespace

Staying::Staying(const Alphabet& alphabet, Nearest& nearest)
    : alphabet_(alphabet), nearest_(nearest) {
  for (std::size_t index = alphabet.input_count(); index < alphabet.signals().size(); ++index) {
    const Signal& signal = alphabet.signals()[index];
    if (!signal.type.map || has_every_way(signal.type)) continue;
    if (signal.at) {
      add_measured(index, *signal.at);
      continue;
    }
    std::optional<Code> start;
    if (signal.from) start = static_cast<Code>(*signal.from);
    vehicles_.push_back({index, start, tracker_of(alphabet, index, start)});
  }
  lists_.intern(std::vector(vehicles_.size(), kNowhere));
}

Product Staying::tracked(const Automaton& automaton, std::size_t vehicle) const {
  const Automaton& tracker = vehicles_[vehicle].tracker;
  return includes(alphabet_, tracker, automaton) ? product(alphabet_, automaton, tracker)
                                                 : Product();
}

std::vector<PlacesId> Staying::places_by_state(const Automaton& automaton) {
  std::vector<std::vector<Code>> lists(automaton.size(), std::vector(vehicles_.size(), kNowhere));
  for (std::size_t number = 0; number < vehicles_.size(); ++number) {
    const Vehicle& vehicle = vehicles_[number];
    for (const auto& [state, own] : tracked(automaton, number).factors) {
      Code& place = lists[state][number];
      if (place == kNowhere) place = vehicle.place(own).value_or(kNowhere);
    }
  }
  std::vector<PlacesId> ids;
  ids.reserve(lists.size());
  for (const std::vector<Code>& list : lists) ids.push_back(PlacesId{lists_.intern(list)});
  return ids;
}

PlacesId Staying::places(const Automaton& automaton, StateId state) {
  if (vehicles_.empty()) return {};
  std::vector<PlacesId>& ids = places_[&automaton];
  if (ids.empty()) ids = places_by_state(automaton);
  return ids[state];
}

void Staying::add_measured(std::size_t signal, const std::string& position) {
  const auto& signals = alphabet_.signals();
  const auto input = static_cast<std::size_t>(std::ranges::find(signals, position, &Signal::name) -
                                              signals.begin());
  const SignalType& type = signals[signal].type;
  Measured& vehicle = measured_.emplace_back(Measured{signal});
  for (Code waypoint = 0; waypoint <= type.high; ++waypoint) {
    // A code that names no waypoint is read as the last.
    const Code last = waypoint == type.high ? (Code{1} << type.width()) - 1 : waypoint;
    vehicle.stranded.push_back(alphabet_.diagrams().choose(
        alphabet_.in_range(input, waypoint, last), commands_with_no_way(signal, waypoint), kFalse));
  }
}

Node Staying::commands_with_no_way(std::size_t signal, Code waypoint) const {
  const SignalType& type = alphabet_.signals()[signal].type;
  const std::size_t count = type.names.size();
  const std::vector<std::uint32_t> distances = distances_from(type, waypoint);
  const auto build = [&](const auto& self, unsigned bits, Code high) -> Node {
    if (bits == 0) return high < count && distances[high] == count ? kTrue : kFalse;
    const Node low = self(self, bits - 1, 2 * high);
    return alphabet_.diagrams().branch(alphabet_.variable(signal, bits - 1), low,
                                       self(self, bits - 1, 2 * high + 1));
  };
  return build(build, type.width(), 0);
}

Node Staying::cut_off(std::size_t vehicle, Code waypoint) {
  return memoized(vehicles_[vehicle].cut_off, waypoint,
                  [&] { return commands_with_no_way(vehicles_[vehicle].signal, waypoint); });
}

Correction Staying::placed(Correction correction, std::size_t vehicle, Code waypoint,
                           Node condition) const {
  return sent_to(std::move(correction), vehicles_[vehicle].signal, waypoint, condition);
}

Correction Staying::sent_to(Correction correction, std::size_t signal, Code waypoint,
                            Node condition) const {
  Diagrams& diagrams = alphabet_.diagrams();
  for (std::size_t group = 0; group < correction.size(); ++group) {
    std::uint32_t mask = 0;
    std::uint32_t bits = 0;
    for (const Variable variable : nearest_.groups()[group]) {
      const auto [owner, bit] = alphabet_.bit_of(variable);
      const std::uint32_t own = owner == signal ? 1 : 0;
      mask = 2 * mask + own;
      bits = 2 * bits + (own & static_cast<std::uint32_t>(waypoint >> bit));
    }
    const Node moved = diagrams.map_leaves(correction[group], [&](Node x) {
      return x == kDontCare ? x : leaf((leaf_value(x) & ~mask) | bits);
    });
    correction[group] = diagrams.choose(condition, moved, correction[group]);
  }
  return correction;
}

Correction Staying::preferring(Correction nearest, Node offered, PlacesId places) {
  Diagrams& diagrams = alphabet_.diagrams();
  const std::span<const Code> waypoints = lists_[places];
  const auto let_stay = [&](std::size_t first, std::size_t end) {
    Correction stays = nearest;
    for (std::size_t vehicle = first; vehicle < end; ++vehicle) {
      if (vehicle >= vehicles_.size()) {
        const auto& [signal, stranded] = measured_[vehicle - vehicles_.size()];
        for (Code here = 0; here < stranded.size(); ++here)
          stays = sent_to(std::move(stays), signal, here, stranded[here]);
        continue;
      }
      const Code here = waypoints[vehicle];
      if (here != kNowhere) stays = placed(std::move(stays), vehicle, here, cut_off(vehicle, here));
    }
    if (stays == nearest) return;
    const Node may = diagrams.where(nearest_.is_among(offered, stays), kTrue);
    for (std::size_t group = 0; group < stays.size(); ++group) {
      nearest[group] = diagrams.choose(may, stays[group], nearest[group]);
    }
  };
  // Together first, as one may have been sent to where another is to stay.
  const std::size_t count = vehicles_.size() + measured_.size();
  if (count > 1) let_stay(0, count);
  for (std::size_t vehicle = 0; vehicle < count; ++vehicle) let_stay(vehicle, vehicle + 1);
  return nearest;
}

}  // namespace shieldsynth

#include "page_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <variant>
#include <vector>

#include <nlohmann/json.hpp>

#include "page_module.hpp"
#include "page_reals.hpp"
#include "page_watchers.hpp"
#include "shieldsynth/observe/observers.hpp"
#include "shieldsynth/observe/restarts.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

Json points_json(const std::vector<Point>& points) {
  Json list = Json::array();
  for (const Point& point : points) list.push_back({point.x, point.y});
  return list;
}

Json map_json(const Map& map) {
  constexpr std::array kKeeps = {"", "out", "in"};
  Json zones = Json::array();
  for (const Zone& zone : map.zones) {
    Json rings = Json::array();
    for (const std::vector<Point>& ring : zone.rings) rings.push_back(points_json(ring));
    zones.push_back({{"name", zone.name},
                     {"waypoints", zone.waypoints},
                     {"rings", rings},
                     {"keep", kKeeps.at(static_cast<std::size_t>(zone.keep))}});
  }
  Json entry = {{"name", map.name},        {"waypoints", map.waypoints},
                {"legs", map.legs},        {"zones", zones},
                {"keptOut", map.kept_out}, {"positions", points_json(map.positions)}};
  entry["dropped"] = entry["lengths"] = entry["bends"] = Json::array();
  for (const Leg& leg : map.dropped) entry["dropped"].push_back({leg.from, leg.to});
  for (const auto& [leg, metres] : map.lengths)
    entry["lengths"].push_back({leg.from, leg.to, metres});
  for (const auto& [leg, points] : map.bends)
    entry["bends"].push_back({leg.from, leg.to, points_json(points)});
  return entry;
}

/// Whole numbers are strings, as JSON's own would be rounded.
Json signal_json(const Signal& signal, std::span<const Signal> ports = {}) {
  constexpr std::array kKinds = {"boolean", "integer", "enumeration", "waypoint", "bits"};
  const SignalType& type = signal.type;
  Json entry = {{"name", signal.name},
                {"output", signal.is_output()},
                {"kind", kKinds.at(static_cast<std::size_t>(type.kind))},
                {"low", fmt::format("{}", type.low)},
                {"high", fmt::format("{}", type.high)},
                {"width", type.width()},
                {"names", type.names}};
  if (type.real) entry["real"] = real_json(type, ports);
  if (signal.from) entry["from"] = fmt::format("{}", *signal.from);
  if (signal.safe) entry["safe"] = fmt::format("{}", *signal.safe);
  if (signal.at) entry["at"] = *signal.at;
  return entry;
}

void add_signals(Json& data, const std::vector<Signal>& signals) {
  std::vector<const Map*> maps;
  data["signals"] = data["maps"] = Json::array();
  for (const Signal& signal : signals) {
    Json entry = signal_json(signal, signals);
    if (const Map* map = signal.type.map.get()) {
      if (std::ranges::find(maps, map) == maps.end()) {
        maps.push_back(map);
        data["maps"].push_back(map_json(*map));
      }
      entry["map"] = std::ranges::find(maps, map) - maps.begin();
    }
    data["signals"].push_back(entry);
  }
}

Json circuit_json(const ShieldCircuit& circuit, const Context& context) {
  constexpr std::array kRoles = {"latch", "status", "rule"};
  Json flags = Json::array();
  for (const Flag& flag : circuit.flags) {
    flags.push_back({{"name", flag.name},
                     {"role", kRoles.at(static_cast<std::size_t>(flag.role))},
                     {"word", flag.value}});
  }
  return {
      {"module", module_json(circuit.module, context)},
      {"corrected", circuit.corrected},
      {"allowed", circuit.allowed},
      {"misstep", circuit.misstep ? Json(*circuit.misstep) : Json()},
      {"restart",
       circuit.restart ? Json::array({circuit.restart->tries, circuit.restart->fails}) : Json()},
      {"flags", flags}};
}

/// The observers of the whole specification, each beside what it observes.
Json observers_json(const Shield& shield, const Context& context) {
  const Specification& specification = shield.specification;
  const Observers observers = observe_as_run(with_latches_as_inputs(specification), context);
  std::vector<std::size_t> fallback;
  for (std::size_t i = 0; i < specification.rules.size() && specification.resume; ++i) {
    if (std::ranges::count(shield.fallback, specification.rules[i].name) > 0) fallback.push_back(i);
  }
  const ir::Module& module = observers.module;
  const auto rules_json = [](const std::vector<Rule>& rules, const std::vector<Observer>& own) {
    Json list = Json::array();
    for (std::size_t i = 0; i < rules.size(); ++i) {
      list.push_back({{"name", rules[i].name},
                      {"written", rules[i].kind == RuleKind::written},
                      {"word", own[i].breach}});
      if (const auto* valid = std::get_if<ValidCodes>(rules[i].body.get()))
        list.back()["validates"] = valid->name;
    }
    return list;
  };
  Json entry = {{"module", module_json(module, context, lapses_of(observers, fallback))},
                {"rules", rules_json(specification.rules, observers.rules)},
                {"assumptions", rules_json(specification.assumptions, observers.assumptions)}};
  entry["preferences"] = entry["variables"] = entry["counters"] = Json::array();
  for (std::size_t i = 0; i < observers.preferences.size(); ++i) {
    entry["preferences"].push_back(
        {{"name", specification.preferences[i].name}, {"word", observers.preferences[i]}});
  }
  for (std::size_t i = 0; i < observers.variables.size(); ++i) {
    Json variable = signal_json(specification.variables[i].signal);
    variable["word"] = observers.variables[i].bits;
    variable["signed"] = observers.variables[i].is_signed();
    entry["variables"].push_back(variable);
  }
  for (const Counter& counter : observers.counters) {
    const ir::Register& held = module.registers[module[counter.present].index];
    entry["counters"].push_back({{"name", held.name}, {"holds", held.holds}, {"word", held.next}});
  }
  return entry;
}

Json goals_json(const Shield& shield) {
  Json list = Json::array();
  for (std::size_t i = 0; i < shield.circuit.goals.size(); ++i) {
    const Goal& goal = shield.specification.goals[i];
    const GoalWords& words = shield.circuit.goals[i];
    list.push_back({{"name", goal.name},
                    {"patience", goal.patience},
                    {"met", words.met},
                    {"served", words.served},
                    {"allowed", words.allowed}});
  }
  return list;
}

Json run_json(const RecordedRun& run) {
  Json entry = {{"length", run.counts.steps}};
  entry["steps"] = entry["extras"] = Json::array();
  for (const SimulatedStep& step : run.steps) {
    Json own = {{"design", Json::array()}};
    for (const Bits& value : step.design) own["design"].push_back(bits_json(value));
    if (step.after_reset) own["reset"] = true;
    if (!step.reason.empty()) own["reason"] = step.reason;
    if (!step.blamed_rules.empty()) own["blamed"] = step.blamed_rules;
    if (!step.broken_assumptions.empty()) own["breaches"] = step.broken_assumptions;
    entry["steps"].push_back(std::move(own));
  }
  for (const RecordedRun::ExtraColumn& column : run.extras) {
    entry["extras"].push_back({{"name", column.name}, {"cells", column.cells}});
  }
  return entry;
}

}  // namespace

std::string page_data(const Shield& shield, const RecordedRun* run, const PortOptions& options,
                      const Context& context) {
  Json data = {{"suffix", options.suffix},
               {"kind", std::string(kind_name(shield.kind))},
               {"fallback", shield.fallback}};
  if (shield.k) data["k"] = *shield.k;
  if (shield.l) data["l"] = *shield.l;
  data["circuit"] = circuit_json(shield.circuit, context);
  data["goals"] = goals_json(shield);
  data["observers"] = observers_json(shield, context);
  add_signals(data, shield.specification.signals);
  add_watchers(data, shield, context);
  if (run != nullptr) data["run"] = run_json(*run);

  std::string text;
  for (const char c : data.dump(-1, ' ', true, Json::error_handler_t::replace)) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

}  // namespace shieldsynth

#include "page_data.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "program_text.hpp"

namespace shieldsynth {
namespace {

using Json = nlohmann::json;

Json points_json(const std::vector<Point>& points) {
  Json list = Json::array();
  for (const Point& point : points) list.push_back({point.x, point.y});
  return list;
}

Json map_json(const Map& map) {
  Json zones = Json::array();
  for (const Zone& zone : map.zones) {
    Json rings = Json::array();
    for (const std::vector<Point>& ring : zone.rings) rings.push_back(points_json(ring));
    zones.push_back({{"name", zone.name}, {"waypoints", zone.waypoints}, {"rings", rings}});
  }
  return {{"name", map.name},
          {"waypoints", map.waypoints},
          {"legs", map.legs},
          {"zones", zones},
          {"positions", points_json(map.positions)}};
}

void add_signals(Json& data, const std::vector<Signal>& signals) {
  constexpr std::array kKinds = {"boolean", "integer", "enumeration", "waypoint"};
  std::vector<const Map*> maps;
  data["signals"] = data["maps"] = Json::array();
  for (const Signal& signal : signals) {
    const SignalType& type = signal.type;
    Json entry = {{"name", signal.name},
                  {"output", signal.is_output()},
                  {"kind", kKinds.at(static_cast<std::size_t>(type.kind))},
                  {"low", static_cast<std::int64_t>(type.low)},
                  {"high", static_cast<std::int64_t>(type.high)},
                  {"width", type.width()},
                  {"names", type.names}};
    if (signal.from) entry["from"] = type.encode(*signal.from);
    if (type.map) {
      if (std::ranges::find(maps, type.map.get()) == maps.end()) {
        maps.push_back(type.map.get());
        data["maps"].push_back(map_json(*type.map));
      }
      entry["map"] = std::ranges::find(maps, type.map.get()) - maps.begin();
    }
    data["signals"].push_back(entry);
  }
}

Json instruction_json(const Instruction& instruction) {
  Json entry = {{"key", Json::array()}};
  for (const BitField& field : instruction.key) {
    entry["key"].push_back({field.value, field.from, field.width, field.to});
  }
  if (instruction.kind == Instruction::Kind::choice) entry["options"] = instruction.options;
  if (instruction.kind == Instruction::Kind::lookup) entry["table"] = instruction.table;
  if (instruction.row) entry["row"] = {*instruction.row, instruction.first, instruction.key_width};
  return entry;
}

Json program_json(const Program& program, const Context& context) {
  Json entry = {{"corrected", program.corrected}, {"flags", {{"allowed", program.allowed}}}};
  entry["registers"] = entry["tables"] = entry["instructions"] = Json::array();
  for (const Program::State& held : program.registers) {
    entry["registers"].push_back({{"initial", held.initial}, {"next", held.next}});
  }
  for (const Table& table : program.tables) {
    entry["tables"].push_back({{"bytes", table.entry_bytes}, {"data", base64_of(table, context)}});
  }
  for (const Instruction& instruction : program.instructions) {
    entry["instructions"].push_back(instruction_json(instruction));
  }
  for (const Program::Flag& flag : program.flags) entry["flags"][flag.name] = flag.value;
  if (program.misstep) entry["flags"]["misstep"] = *program.misstep;
  return entry;
}

/// The automata by which the page names the rule that a reader's move would break. A node is an
/// index into `nodes`, or `-1 - edge`, or null for a breach. Very large automata are left out.
Json watched_json(const Alphabet& alphabet, const std::vector<CompiledRule>& rules) {
  constexpr std::size_t kMostNumbers = 200'000;
  Diagrams& diagrams = alphabet.diagrams();
  std::size_t numbers = 0;
  Json list = Json::array();
  for (const CompiledRule& rule : rules) {
    alphabet.context().check();
    const Automaton& automaton = rule.automaton;
    std::vector<Node> shapes;
    std::size_t size = 0;
    for (std::size_t state = 0; state < automaton.size(); ++state) {
      shapes.push_back(automaton.shape(state));
      size += 1 + automaton.targets(state).size();
    }
    std::vector<Node> branches;
    diagrams.walk(shapes, [&](Node node) {
      if (!is_leaf(node)) branches.push_back(node);
    });
    size += 4 * branches.size();
    if (automaton.empty() || numbers + size > kMostNumbers) continue;
    numbers += size;

    HashMap<std::uint32_t, std::size_t> index;
    const auto reference = [&](Node node) -> Json {
      if (!is_leaf(node)) return index.at(node);
      return is_edge(node) ? Json(-1 - std::int64_t{edge_of(node)}) : Json();
    };
    Json nodes = Json::array();
    for (const Node node : branches) {
      const SignalBit read = alphabet.bit_of(diagrams.variable(node));
      index[node] = nodes.size();
      nodes.push_back(
          {read.signal, read.bit, reference(diagrams.low(node)), reference(diagrams.high(node))});
    }
    Json states = Json::array();
    for (std::size_t state = 0; state < automaton.size(); ++state) {
      Json row = Json::array({reference(shapes[state])});
      for (const StateId target : automaton.targets(state)) row.push_back(std::uint32_t{target});
      states.push_back(row);
    }
    list.push_back({{"name", rule.name}, {"nodes", nodes}, {"states", states}});
  }
  return list;
}

Json run_json(const RecordedRun& run) {
  Json entry = {{"length", run.counts.steps}};
  entry["letters"] = entry["reasons"] = entry["extras"] = Json::array();
  for (const SimulatedStep& step : run.steps) {
    Letter letter;
    for (const Bits& value : step.design) letter.push_back(static_cast<Code>(value.word()));
    entry["letters"].push_back(letter);
    entry["reasons"].push_back(step.reason);
  }
  for (const RecordedRun::ExtraColumn& column : run.extras) {
    entry["extras"].push_back({{"name", column.name}, {"cells", column.cells}});
  }
  return entry;
}

}  // namespace

std::string page_data(const ExplicitShield& shield, const RecordedRun* run,
                      const PortOptions& options) {
  const Alphabet& alphabet = *shield.specification.alphabet;
  Json data = {{"suffix", options.suffix},
               {"program", program_json(program_of(shield, true), alphabet.context())},
               {"rules", watched_json(alphabet, shield.specification.rules)},
               {"assumptions", watched_json(alphabet, shield.specification.assumptions)}};
  add_signals(data, alphabet.signals());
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

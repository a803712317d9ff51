#include "design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "branches.hpp"
#include "clocking.hpp"
#include "memory.hpp"
#include "operators.hpp"
#include "rtlil.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::hdl {
namespace {

/// A name as Yosys prints it in a string.
std::string unescaped(std::string_view quoted) {
  std::string name;
  for (std::size_t n = 1; n + 1 < quoted.size(); ++n) name += quoted[quoted[n] == '\\' ? ++n : n];
  return name;
}

class DesignReader {
 public:
  DesignReader(std::string_view rtlil, const std::string& clock, const Context& context)
      : reader_(rtlil), design_(context), logic_(design_.logic), clock_(clock) {}

  Design read() {
    for (; !reader_.keyword().empty(); reader_.advance()) {
      const std::string_view keyword = reader_.keyword();
      if (keyword == "wire" || keyword == "memory") {
        read_declaration();
      } else if (keyword == "cell") {
        read_cell();
      } else if (keyword == "process") {
        read_process();
      } else if (keyword == "connect") {
        for (const auto& [net, source] : read_pairs()) drive(net, source, Driver::continuous, {});
      } else if (!is_among(keyword, " autoidx module parameter end ")) {
        reader_.fail();
      }
    }
    for (const auto& [position, port] : ports_) {
      const Wire& wire = design_.wires[port.wire];
      for (std::size_t n = 0; n < wire.width; ++n) {
        (port.is_input ? design_.inputs : design_.outputs).push_back(wire.bit(n));
      }
    }
    for (const auto& [priority, preset] : memory_presets_) presets_.push_back(preset);
    add_registers(design_, blocks_, presets_, clock_);
    check_assertion_clocks();
    return std::move(design_);
  }

 private:
  struct Port {
    std::size_t wire = 0;
    bool is_input = false;
  };
  struct Cell {
    std::string_view type;
    std::string_view name;
    Place place;
    std::map<std::string_view, std::string_view> parameters;
    std::map<std::string_view, Word> ports;

    bool flag(std::string_view key) { return parameters[key].ends_with('1'); }
  };

  void read_declaration() {
    const bool is_memory = reader_.keyword() == "memory";
    std::map<std::string_view, std::int64_t> given{{"width", 1}, {"size", is_memory ? 0 : 1}};
    std::string_view name = reader_.word();
    for (; reader_.has_more(); name = reader_.word()) {
      if (name != "upto" && name != "signed") given[name] = reader_.number();
    }
    const auto count = static_cast<std::size_t>(given["width"] * given["size"]);
    logic_.context().reserve(count > 65536 ? count * 64 : 0);
    const Wire wire{name, reader_.attributes().place, static_cast<Bit>(2 * logic_.size()), count,
                    reader_.attributes().temporary};
    Word nets;
    for (std::size_t n = 0; n < count; ++n) {
      nets.push_back(logic_.net(static_cast<std::uint32_t>(design_.wires.size())));
    }
    design_.drivers.resize(logic_.size());
    design_.wires.push_back(wire);
    const std::string quoted = in_quotes(wire.plain_name());
    if (given.contains("inout")) throw Flaw{"the port " + quoted + " is an inout", wire.place};
    if (is_memory) {
      if (given["offset"] < 0) throw Flaw{"the array " + quoted + " starts below 0", wire.place};
      memories_[std::string(name)] = {static_cast<std::size_t>(given["width"]),
                                      static_cast<std::uint64_t>(given["size"]),
                                      static_cast<std::uint64_t>(given["offset"]), std::move(nets)};
      return;
    }
    reader_.declare(name, wire.first, count);
    if (given.contains("output")) ports_[given["output"]] = {design_.wires.size() - 1, false};
    if (!given.contains("input")) return;
    ports_[given["input"]] = {design_.wires.size() - 1, true};
    for (const Bit net : nets) drive(net, logic_.leaf(), Driver::continuous, wire.place);
  }

  Assignments read_pairs() {
    const Word nets = reader_.signal();
    const Word values = reader_.signal();
    Assignments pairs;
    for (std::size_t n = 0; n < nets.size(); ++n) pairs.emplace_back(nets[n], values.at(n));
    return pairs;
  }

  /// Blocks may share a variable, such as the index of a loop, while nothing reads what they leave.
  void drive(Bit net, Bit source, Driver driver, Place place) {
    if (net == kAnyBit || logic_.node(net).kind != Logic::Kind::net) return;  // Out of range.
    const Driver before = std::exchange(design_.drivers[node_of(net)], driver);
    if (before != Driver::none) {
      const Wire& wire = design_.wire_of(net);
      Flaw flaw{in_quotes(wire.plain_name()) + " has two drivers",
                place.empty() ? wire.place : place};
      if (before != Driver::block || driver != Driver::block) throw Flaw(flaw);
      source = logic_.flaw(std::move(flaw));
    }
    logic_.set_source(net, source == kAnyBit ? kUnknown : source);
  }

  Memory& memory_named(const std::string& name) {
    const auto found = memories_.find(name);
    if (found == memories_.end()) reader_.fail();
    return found->second;
  }

  void read_cell() {
    Cell cell{reader_.word(), reader_.word(), reader_.attributes().place};
    for (reader_.advance(); reader_.keyword() != "end"; reader_.advance()) {
      std::string_view key = reader_.word();
      if (reader_.keyword() == "connect") {
        Word& port = cell.ports[key.substr(1)] = reader_.signal();
        std::ranges::replace(port, kAnyBit, kUnknown);
        continue;
      }
      while (!key.starts_with('\\') && reader_.has_more()) key = reader_.word();
      if (reader_.has_more()) cell.parameters[key.substr(1)] = reader_.word();
    }
    if (is_among(cell.type, " $assert $assume $check ")) {
      add_assertion(cell);
    } else if (cell.type.starts_with("$meminit")) {
      const Memory& memory = memory_named(unescaped(cell.parameters["MEMID"]));
      cell.ports.try_emplace("EN", memory.width, kOne);
      // Decimal numbers are in order by length, and then by text.
      const std::string_view priority = cell.parameters["PRIORITY"];
      memory_presets_.emplace(
          std::pair(priority.size(), priority),
          Preset{cell.place, memory.nets.at(0), memory.nets.size(), cell.ports["DATA"],
                 cell.ports["ADDR"], cell.ports["EN"], memory.offset});
    } else if (cell.type == "$memrd") {
      const Memory& memory = memory_named(unescaped(cell.parameters["MEMID"]));
      drive_all(cell.ports["DATA"], read_memory(logic_, memory, cell.ports["ADDR"]), cell.place);
    } else if (!is_among(cell.type, " $scopeinfo $print $cover $specify2 $specify3 $specrule ")) {
      add_operation(cell);
    }
  }

  void drive_all(const Word& nets, const Word& sources, Place place) {
    for (std::size_t n = 0; n < nets.size(); ++n) {
      drive(nets[n], sources.at(n), Driver::continuous, place);
    }
  }

  void add_operation(Cell& cell) {
    const Word& select = cell.ports[cell.type == "$tribuf" ? "EN" : "S"];
    const Word& nets = cell.ports["Y"];
    std::optional<Word> result;
    if (cell.type.starts_with('$')) {
      result = result_of(logic_, {cell.type, std::move(cell.ports["A"]), std::move(cell.ports["B"]),
                                  select.empty() ? kZero : select[0], cell.flag("A_SIGNED"),
                                  cell.flag("B_SIGNED"), nets.size()});
    }
    if (result) return drive_all(nets, *result, cell.place);
    if (cell.type == "$initstate") return drive_all(nets, {first_cycle()}, cell.place);
    if (!cell.type.starts_with('$')) {
      throw Flaw{fmt::format("the module {} has no body", in_quotes(cell.type.substr(1))),
                 cell.place};
    }
    Flaw flaw{fmt::format("what Yosys calls {} is not supported", in_quotes(cell.type)),
              cell.place};
    if (nets.empty()) throw Flaw(flaw);
    drive_all(nets, Word(nets.size(), logic_.flaw(std::move(flaw))), cell.place);
  }

  Bit first_cycle() {
    const Bit net = logic_.net(static_cast<std::uint32_t>(design_.wires.size()));
    design_.wires.push_back({"$initstate", {}, net, 1});
    return design_.registers.emplace_back(Register{net, logic_.leaf(), kZero, true}).held;
  }

  void add_assertion(Cell& cell) {
    const std::string_view flavor =
        cell.type == "$check" ? cell.parameters["FLAVOR"].substr(1, 6) : cell.type.substr(1);
    if (flavor != "assert" && flavor != "assume") return;
    Bit enabled = cell.ports["EN"].at(0);
    Word edges = cell.ports["TRG"];
    const std::string_view polarities = cell.parameters["TRG_POLARITY"];
    for (std::size_t n = 0; n < edges.size(); ++n) {
      if (polarities[polarities.size() - 1 - n] == '0') edges[n] = negated(edges[n]);
    }
    if (cell.flag("TRG_ENABLE") && edges.empty()) enabled = logic_.both(enabled, first_cycle());
    if (!edges.empty()) assertion_edges_[design_.assertions.size()] = edges;
    design_.assertions.push_back({cell.name.starts_with('\\') ? cell.name.substr(1) : "",
                                  cell.place, flavor == "assume",
                                  logic_.both(enabled, negated(cell.ports["A"].at(0)))});
    enables_.push_back(cell.ports["EN"][0]);
  }

  void check_assertion_clocks() {
    const std::optional<Bit> tick = design_.input_named(clock_);
    for (std::size_t n = 0; n < enables_.size(); ++n) {
      const Word& edges =
          assertion_edges_.contains(n) ? assertion_edges_[n] : sampled_at_[enables_[n]];
      const auto is_tick = [&](Bit edge) { return logic_.origin(edge) == tick; };
      if (edges.empty() || std::ranges::any_of(edges, is_tick)) continue;
      design_.assertions[n].fails = logic_.flaw(wrong_clock(clock_, design_.assertions[n].place));
    }
  }

  void read_process() {
    ClockedBlock block{reader_.attributes().place};
    reader_.advance();
    for (const auto& [net, value] : read_branches(reader_, logic_)) {
      drive(net, value, Driver::block, block.place);
    }
    std::vector<Memory*> written;
    const std::size_t presets_before = presets_.size();
    bool is_initial = false;
    while (reader_.keyword() == "sync") {
      const std::string_view event = reader_.word();
      is_initial |= event == "init";
      const bool is_edge = event == "posedge" || event == "negedge";
      if (is_edge) block.edges.push_back(reader_.signal().at(0) ^ (event == "negedge" ? 1U : 0U));
      if (!is_edge && event != "always" && event != "init") throw wrong_clock(clock_, block.place);
      for (reader_.advance(); is_among(reader_.keyword(), " update memwr "); reader_.advance()) {
        if (block.edges.size() > 1) continue;  // Each edge has the same updates.
        if (reader_.keyword() == "update") {
          read_update(event, block);
        } else if (is_edge) {
          read_write(written);
        } else {
          throw Flaw{"a memory is written with no clock", reader_.attributes().place};
        }
      }
    }
    if (reader_.keyword() != "end") reader_.fail();
    if (!is_initial) presets_.resize(presets_before);
    for (Memory* memory : written) {
      for (std::size_t n = 0; n < memory->nets.size(); ++n) {
        block.updates.emplace_back(memory->nets[n], memory->next[n]);
      }
    }
    if (!block.edges.empty()) add_block(std::move(block));
  }

  void read_update(std::string_view event, ClockedBlock& block) {
    for (const auto& [net, value] : read_pairs()) {
      if (logic_.node(net).kind != Logic::Kind::net) continue;
      Wire& wire = design_.wires[logic_.node(net).low];
      if (wire.temporary) continue;
      if (!block.edges.empty()) {
        block.updates.emplace_back(net, value);
        continue;
      }
      // What only an initial block assigns is a net to Yosys, but it too must be a constant.
      if (event == "init" || wire.is_authors()) presets_.push_back({wire.place, net, 1, {value}});
      if (event == "init") continue;
      wire.procedural = true;
      drive(net, value, Driver::block, block.place);
    }
  }

  void read_write(std::vector<Memory*>& written) {
    Memory& memory = memory_named(std::string(reader_.word()));
    const Word address = reader_.signal();
    const Word data = reader_.signal();
    write_memory(logic_, memory, address, data, reader_.signal());
    if (std::ranges::count(written, &memory) == 0) written.push_back(&memory);
  }

  void add_block(ClockedBlock block) {
    Assignments kept;
    for (const auto& [net, value] : block.updates) {
      // Older versions of Yosys put registers before a clocked assertion, which make it late.
      const Wire& wire = design_.wire_of(net);
      const bool sampled = !wire.is_authors() && wire.name.find("$formal$") != std::string::npos;
      drive(net, sampled ? value : kUnknown, Driver::block, block.place);
      if (sampled) sampled_at_[net] = block.edges;
      if (!sampled) kept.emplace_back(net, value);
    }
    block.updates = std::move(kept);
    blocks_.push_back(std::move(block));
  }

  RtlilReader reader_;
  Design design_;
  Logic& logic_;
  const std::string& clock_;
  std::map<std::int64_t, Port> ports_;
  std::map<std::string, Memory> memories_;
  std::vector<ClockedBlock> blocks_;
  std::vector<Preset> presets_;
  std::multimap<std::pair<std::size_t, std::string_view>, Preset> memory_presets_;
  Word enables_;  ///< By assertion.
  std::map<std::size_t, Word> assertion_edges_;
  std::map<Bit, Word> sampled_at_;
};

}  // namespace

std::string Design::name_of(Bit net) const {
  const Wire& wire = wire_of(net);
  return wire.width == 1 ? std::string(wire.plain_name())
                         : fmt::format("{}[{}]", wire.plain_name(), node_of(net - wire.first));
}

std::optional<Bit> Design::input_named(std::string_view name) const {
  for (const Bit net : inputs) {
    if (wire_of(net).width == 1 && wire_of(net).plain_name() == name) return logic.node(net).high;
  }
  return std::nullopt;
}

Design read_design(std::string_view rtlil, const std::string& clock, const Context& context) {
  return DesignReader(rtlil, clock, context).read();
}

}  // namespace shieldsynth::hdl

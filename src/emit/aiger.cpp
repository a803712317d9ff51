#include "shieldsynth/emit/aiger.hpp"

#include <fmt/format.h>

#include <iterator>
#include <map>

#include "header_comment.hpp"
#include "shieldsynth/circuit/lower.hpp"
#include "shieldsynth/correct/turns.hpp"

namespace shieldsynth {
namespace {

/// A netlist with each multiplexer spelled in AND gates. Inputs and latches keep their literals.
class AndGraph {
 public:
  struct And {
    Literal greater;
    Literal lesser;
  };

  AndGraph(const Netlist& netlist, const Context& context) : first_(netlist.first_gate_net()) {
    context.reserve(netlist.and_count() * (sizeof(And) + kBytesPerLine));
    gate_literals_.reserve(netlist.gates.size());
    for (const Gate& gate : netlist.gates) {
      if (gate_literals_.size() % 65536 == 0) context.check(gate_literals_.size());
      gate_literals_.push_back(choose(image(gate.select), image(gate.high), image(gate.low)));
    }
  }

  /// The literal here of a literal of the netlist.
  [[nodiscard]] Literal image(Literal literal) const {
    if (net_of(literal) < first_) return literal;
    const Literal gate = gate_literals_[net_of(literal) - first_];
    return is_inverted(literal) ? inverted(gate) : gate;
  }
  [[nodiscard]] const std::vector<And>& ands() const { return ands_; }

 private:
  static constexpr std::size_t kBytesPerLine = 27;

  /// Some readers refuse a gate with a constant or a repeated operand, so none is made.
  Literal both(Literal a, Literal b) {
    if (a < b) std::swap(a, b);
    if (b == kLow || a == inverted(b)) return kLow;
    if (b == kHigh || a == b) return a;
    ands_.push_back({a, b});
    return literal_of(first_ + ands_.size() - 1);
  }
  Literal either(Literal a, Literal b) { return inverted(both(inverted(a), inverted(b))); }
  Literal choose(Literal select, Literal high, Literal low) {
    if (high == kHigh) return either(select, low);
    if (low == kHigh) return either(inverted(select), high);
    const Literal if_high = both(select, high);
    return either(if_high, both(inverted(select), low));
  }

  std::size_t first_;
  std::vector<Literal> gate_literals_;
  std::vector<And> ands_;
};

struct AigerPorts {
  std::vector<std::string> inputs;
  std::vector<std::pair<std::string, Literal>> outputs;
  std::string latch_prefix;
};

AigerPorts aiger_ports(const Shield& shield, const Netlist& netlist, const PortOptions& options) {
  const std::vector<Signal>& signals = shield.specification.signals;
  const PortNames names = port_names(shield.specification, options);
  AigerPorts ports{.latch_prefix = names.pool.free_prefix("r_")};
  for (std::size_t signal = 0; signal < signals.size(); ++signal) {
    const unsigned width = netlist.widths[signal];
    for (unsigned bit = 0; bit < width; ++bit) {
      const std::string index = width == 1 ? "" : fmt::format("[{}]", bit);
      ports.inputs.push_back(names.signals[signal] + index);
      if (!signals[signal].is_output()) continue;
      ports.outputs.emplace_back(names.corrected[signal] + index, netlist.corrected[signal][bit]);
    }
  }
  for (const FlagNet& flag : netlist.flags) {
    const std::string name = names.flag(flag.role, flag.name);
    if (!name.empty()) ports.outputs.emplace_back(name, flag.value);
  }
  return ports;
}

struct NamedGates {
  Netlist netlist;
  std::map<Literal, std::string> latch_names;
};

/// The checker finds a goal's count by its name, so those latches alone keep theirs.
NamedGates with_counts_named(const Shield& shield, const PortOptions& options,
                             const Context& context) {
  if (shield.circuit.goals.empty()) return {lower(shield.circuit, context)};
  ShieldCircuit circuit = shield.circuit;
  ir::Builder builder(std::move(circuit.module));
  PortNames names = port_names(shield.specification, options);
  for (const ir::Register& held : shield.circuit.module.registers) {
    if (!held.name.ends_with(kCountSuffix)) continue;
    const std::string name = names.pool.take(held.name);
    for (unsigned bit = 0; bit < builder.width(held.present); ++bit)
      circuit.flags.push_back(
          {.name = fmt::format("{}[{}]", name, bit), .value = builder.bit(held.present, bit)});
  }
  circuit.module = std::move(builder).finish();
  NamedGates gates{lower(circuit, context)};
  std::vector<FlagNet>& flags = gates.netlist.flags;
  for (; flags.size() > shield.circuit.flags.size(); flags.pop_back())
    gates.latch_names[flags.back().value] = flags.back().name;
  return gates;
}

void append_varint(std::string& text, std::uint32_t value) {
  for (; value >= 0x80U; value >>= 7U) text += static_cast<char>((value & 0x7FU) | 0x80U);
  text += static_cast<char>(value);
}

std::string emit_aiger(const Shield& shield, const PortOptions& options, const Context& context,
                       bool binary) {
  const NamedGates gates = with_counts_named(shield, options, context);
  const Netlist& netlist = gates.netlist;
  const AigerPorts ports = aiger_ports(shield, netlist, options);
  const AndGraph graph(netlist, context);
  const auto number = [&](Literal literal) -> std::uint32_t { return graph.image(literal); };

  std::string text;
  const auto out = std::back_inserter(text);
  std::uint32_t defined = 0;
  fmt::format_to(out, "{} {} {} {} {} {}\n", binary ? "aig" : "aag",
                 netlist.first_gate_net() - 1 + graph.ands().size(), ports.inputs.size(),
                 netlist.latches.size(), ports.outputs.size(), graph.ands().size());
  for (std::size_t i = 0; i < ports.inputs.size(); ++i) {
    defined += 2;
    if (!binary) fmt::format_to(out, "{}\n", defined);
  }
  for (const Latch& latch : netlist.latches) {
    defined += 2;
    if (!binary) fmt::format_to(out, "{} ", defined);
    fmt::format_to(out, "{}\n", number(latch.next));
  }
  for (const auto& output : ports.outputs) fmt::format_to(out, "{}\n", number(output.second));
  for (const AndGraph::And& gate : graph.ands()) {
    defined += 2;
    if (defined % 131072 == 0) context.check(defined / 2);
    const std::uint32_t greater = gate.greater;
    const std::uint32_t lesser = gate.lesser;
    if (binary) {
      append_varint(text, defined - greater);
      append_varint(text, greater - lesser);
    } else {
      fmt::format_to(out, "{} {} {}\n", defined, greater, lesser);
    }
  }

  for (std::size_t i = 0; i < ports.inputs.size(); ++i) {
    fmt::format_to(out, "i{} {}\n", i, ports.inputs[i]);
  }
  for (std::size_t i = 0; i < netlist.latches.size(); ++i) {
    const auto named = gates.latch_names.find(literal_of(netlist.first_latch_net() + i));
    fmt::format_to(
        out, "l{} {}\n", i,
        named != gates.latch_names.end() ? named->second : ports.latch_prefix + std::to_string(i));
  }
  for (std::size_t i = 0; i < ports.outputs.size(); ++i) {
    fmt::format_to(out, "o{} {}\n", i, ports.outputs[i].first);
  }
  text += "c\n";
  for (const std::string& line : header_lines(shield)) text += line + "\n";
  return text;
}

}  // namespace

std::string emit_aiger_text(const Shield& shield, const PortOptions& options,
                            const Context& context) {
  return emit_aiger(shield, options, context, false);
}

std::string emit_aiger_binary(const Shield& shield, const PortOptions& options,
                              const Context& context) {
  return emit_aiger(shield, options, context, true);
}

}  // namespace shieldsynth

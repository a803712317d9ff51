#include "shieldsynth/check/candidate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <sstream>

#include "registers.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/check/aiger_reader.hpp"
#include "shieldsynth/hdl/verilog.hpp"

namespace shieldsynth {
namespace {

/// A flag is judged wherever the file has its port, whatever the options say.
PortOptions with_all_flags(PortOptions options) {
  options.rule_flags = true;
  return options;
}

/// Matches the ports of a circuit to the signals of a specification.
class PortBinder {
 public:
  PortBinder(const std::string& file, AigerCircuit circuit, const Specification& specification,
             const PortOptions& options, Diagnostics& warnings)
      : where_{file},
        circuit_(std::move(circuit)),
        signals_(specification.signals),
        latches_(specification.latches),
        options_(options),
        names_(port_names(specification, with_all_flags(options))),
        warnings_(warnings),
        images_(circuit_.input_names.size(), kLow) {}

  Candidate bind() {
    name_ports_by_position();
    const Ports inputs = ports_of(circuit_.input_names);
    const Ports outputs = ports_of(circuit_.output_names);
    std::vector<std::vector<std::size_t>> corrected(signals_.size());
    for (std::size_t s = 0; s < signals_.size(); ++s) {
      if (!signals_[s].is_output()) continue;
      corrected[s] = bits_of(outputs, names_.corrected[s], signals_[s]);
      if (!corrected[s].empty()) continue;
      fail(
          fmt::format("the shield has no output {}; if corrected outputs end otherwise, give "
                      "--suffix",
                      in_quotes(names_.corrected[s])));
    }
    for (std::size_t s = 0; s < signals_.size(); ++s) bind_signal(inputs, s);
    for (std::size_t input = 0; input < images_.size(); ++input) {
      if (images_[input] == kLow) bind_extra(input);
    }
    require_a_start();

    Netlist& netlist = candidate_.netlist;
    for (const Latch& latch : circuit_.netlist.latches)
      netlist.latches.push_back({image(latch.next)});
    for (const Gate& gate : circuit_.netlist.gates) {
      netlist.gates.push_back({image(gate.select), image(gate.high), kLow});
    }
    for (const std::vector<std::size_t>& bits : corrected) {
      std::vector<Literal>& literals = netlist.corrected.emplace_back();
      for (const std::size_t output : bits) literals.push_back(image(circuit_.outputs[output]));
    }
    bind_flags(outputs);
    for (std::vector<Literal>& word : check::named_registers(circuit_, candidate_.register_names)) {
      for (Literal& bit : word) bit = image(bit);
      candidate_.registers.push_back(std::move(word));
    }
    return std::move(candidate_);
  }

 private:
  /// From a port's name, and then a bit's index as written, to the circuit's input or output.
  using Ports = std::map<std::string, std::map<std::string, std::size_t>>;

  [[noreturn]] void fail(const std::string& message) const {
    throw Error(Status::error, message, where_);
  }
  void warn(const std::string& message) {
    warnings_.push_back({Severity::warning, where_, message});
  }

  void name_ports_by_position() {
    const auto unnamed = [](const std::string& name) { return name.empty(); };
    if (!std::ranges::all_of(circuit_.input_names, unnamed) ||
        !std::ranges::all_of(circuit_.output_names, unnamed)) {
      return;
    }
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    for (std::size_t s = 0; s < signals_.size(); ++s) {
      for (unsigned bit = 0; bit < signals_[s].type.width(); ++bit) {
        inputs.push_back(fmt::format("{}[{}]", names_.signals[s], bit));
        if (signals_[s].is_output())
          outputs.push_back(fmt::format("{}[{}]", names_.corrected[s], bit));
      }
    }
    if (inputs.size() != images_.size() || outputs.size() > circuit_.outputs.size()) {
      fail(
          fmt::format("the circuit's ports have no names, and are not the {} and {} of a shield "
                      "for these signals",
                      counted(inputs.size(), "input"), counted(outputs.size(), "output")));
    }
    warn(
        "the circuit's ports have no names, so they are taken in the order that shieldsynth "
        "writes");
    for (const FaultLatch& latch : latches_) {
      if (outputs.size() < circuit_.outputs.size())
        outputs.push_back(names_.flag(Flag::Role::latch, latch.name));
    }
    circuit_.input_names = inputs;
    circuit_.output_names = outputs;
  }

  /// Yosys gives outputs that share a net one line, with spaces between their names.
  [[nodiscard]] Ports ports_of(const std::vector<std::string>& lines) const {
    Ports ports;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      std::istringstream words(lines[n]);
      for (std::string word; words >> word;) {
        const std::size_t bracket = std::min(word.find('['), word.size());
        const std::string index = bracket == word.size() ? "[0]" : word.substr(bracket);
        if (ports[word.substr(0, bracket)].emplace(index, n).first->second == n) continue;
        fail("two ports are called " + in_quotes(word));
      }
    }
    return ports;
  }

  /// Bit 0 first; empty if there is no such port.
  [[nodiscard]] std::vector<std::size_t> bits_of(const Ports& ports, const std::string& name,
                                                 const Signal& signal) const {
    const auto port = ports.find(name);
    if (port == ports.end()) return {};
    const unsigned width = signal.type.width();
    if (port->second.size() != width) {
      fail(fmt::format("the port {} has {}, but the signal {} has {}", in_quotes(name),
                       counted(port->second.size(), "bit"), in_quotes(signal.name), width));
    }
    std::vector<std::size_t> bits;
    for (unsigned bit = 0; bit < width; ++bit) {
      const auto found = port->second.find(fmt::format("[{}]", bit));
      if (found == port->second.end()) {
        fail(fmt::format("the port {} has no bit {}", in_quotes(name), bit));
      }
      bits.push_back(found->second);
    }
    return bits;
  }

  void bind_signal(const Ports& inputs, std::size_t signal) {
    const std::vector<std::size_t> bits = bits_of(inputs, names_.signals[signal], signals_[signal]);
    if (bits.empty()) {
      warn(fmt::format("the shield has no input {}, so it cannot see that signal",
                       in_quotes(names_.signals[signal])));
    }
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      if (images_[bits[bit]] != kLow) {
        fail("one input has the names " + in_quotes(circuit_.input_names[bits[bit]]));
      }
      images_[bits[bit]] = literal_of(next_net_ + bit);
    }
    next_net_ += candidate_.netlist.widths.emplace_back(signals_[signal].type.width());
  }

  void bind_flags(const Ports& outputs) {
    for (const auto& [flag, port] : names_.flags) {
      const auto& [role, name] = flag;
      const std::vector<std::size_t> bits = bits_of(outputs, port, {.name = name});
      if (!bits.empty()) {
        candidate_.netlist.flags.push_back({name, role, image(circuit_.outputs[bits[0]])});
      } else if (role == Flag::Role::latch) {
        fail(fmt::format("the shield has no output {} for the latch", in_quotes(port)));
      }
    }
  }

  void bind_extra(std::size_t input) {
    using Role = ExtraInput::Role;
    const std::string& name = circuit_.input_names[input];
    Role role = Role::free;
    if (!name.empty() && name == names_.reset) {
      role = is_active_low(options_.reset) ? Role::reset_low : Role::reset;
      reset_input_ = input;
    } else if (name == "en" && options_.enable) {
      role = Role::enable;
    } else if (name == "en" || name == "rst" || name == "rst_n") {
      fail(fmt::format("the shield has the port {}; give {} to say what it does", in_quotes(name),
                       name == "en"    ? "--enable"
                       : name == "rst" ? "--reset sync or async"
                                       : "--reset sync-low or async-low"));
    } else if (!name.empty() && name != options_.clock) {
      warn(fmt::format("the shield's input {} is no signal, so it may have any value in each step",
                       in_quotes(name)));
    }
    candidate_.extras.push_back({name, role});
    candidate_.netlist.widths.push_back(1);
    images_[input] = literal_of(next_net_++);
  }

  void require_a_start() {
    if (circuit_.uninitialized_latches.empty()) return;
    const std::string problem =
        fmt::format("the shield has {} with no power-on value",
                    counted(circuit_.uninitialized_latches.size(), "register"));
    if (!reset_input_ ||
        !check::start_as_after_reset(circuit_, *reset_input_, !is_active_low(options_.reset))) {
      fail(problem + ", and no reset that gives it a known state in one cycle");
    }
    warn(problem + ", so the proof holds only from its first reset");
    candidate_.needs_reset = true;
  }

  [[nodiscard]] Literal image(Literal literal) const {
    const std::size_t net = net_of(literal);
    if (net == 0) return literal;
    const Literal plain =
        net <= images_.size() ? images_[net - 1] : literal_of(next_net_ + net - 1 - images_.size());
    return is_inverted(literal) ? inverted(plain) : plain;
  }

  Location where_;
  AigerCircuit circuit_;
  const std::vector<Signal>& signals_;
  const std::vector<FaultLatch>& latches_;
  const PortOptions& options_;
  PortNames names_;
  Diagnostics& warnings_;
  Candidate candidate_;
  std::vector<Literal> images_;  ///< By input of the file; `kLow` until it is bound.
  std::size_t next_net_ = 1;
  std::optional<std::size_t> reset_input_;
};

std::string verilog_shield(const Source& source, const PortOptions& options, const Context& context,
                           Diagnostics& warnings) {
  check_port_options(options);
  if (is_among(std::filesystem::path(source.name).extension().string(), " .h .py .html .vhd ")) {
    throw Error(Status::error,
                "only Verilog and AIGER can be verified; --verify proves the circuit that the "
                "other formats are made from",
                {source.name});
  }
  const std::string reset = port_names({}, options).reset;
  return hdl::verilog_as_aiger(source,
                               {options.module, options.clock, reset, is_active_low(options.reset)},
                               context, warnings);
}

}  // namespace

Candidate load_candidate(const std::string& path, const Specification& specification,
                         const PortOptions& options, const Context& context,
                         Diagnostics& warnings) {
  context.begin_stage("read");
  const std::string name = path == "-" ? "<stdin>" : path;
  context.note_input(path);
  std::string bytes = read_bytes(path);
  if (!is_aiger(bytes) || !bytes.starts_with("aig")) {
    Source source = decode_source(name, std::move(bytes));
    if (trimmed(source.text).empty()) throw Error(Status::error, "the file is empty", {name, 1, 1});
    bytes = is_aiger(source.text) ? std::move(source.text)
                                  : verilog_shield(source, options, context, warnings);
  }
  return PortBinder(name, read_aiger(name, bytes, context), specification, options, warnings)
      .bind();
}

}  // namespace shieldsynth

#include "shieldsynth/emit/verilog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <iterator>

#include "shieldsynth/base/text.hpp"
#include "shieldsynth/emit/guarantee.hpp"
#include "verilog_ports.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMostDigits = 10;

class VerilogWriter {
 public:
  VerilogWriter(const ExplicitShield& shield, const PortOptions& options)
      : shield_(shield),
        options_(options),
        netlist_(shield.netlist),
        signals_(shield.specification.alphabet->signals()),
        names_(port_names(signals_, options, !shield.specification.assumptions.empty())),
        constants_(declare_constants()),
        gate_prefix_(names_.pool.free_prefix("n_")),
        first_gate_(netlist_.first_gate_net()),
        used_(first_gate_ + netlist_.gates.size()) {
    ensure(netlist_.widths.size() == signals_.size(), "a shield to write as Verilog has gates");
    net_names_.emplace_back();
    for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
      for (unsigned bit = 0; bit < netlist_.widths[signal]; ++bit) {
        net_names_.push_back(bit_name(names_.signals[signal], signal, bit));
      }
    }
    const std::string latch_prefix = names_.pool.free_prefix("r_");
    for (std::size_t latch = 0; latch < netlist_.latches.size(); ++latch) {
      net_names_.push_back(latch_prefix + std::to_string(latch));
    }
    std::size_t longest = gate_prefix_.size() + kMostDigits;
    for (const std::string& name : net_names_) longest = std::max(longest, name.size());
    line_.resize(4 * (longest + sizeof("  wire ~")));
  }

  std::string write() {
    constexpr std::size_t kBytesPerGate = 52;
    context().reserve(netlist_.gates.size() * kBytesPerGate);
    text_.reserve(netlist_.gates.size() * kBytesPerGate + 4096);
    text_ += verilog_header(shield_, options_, names_);
    text_ += verilog_module_start(options_.module, verilog_ports(shield_, options_, names_));
    text_ += constants_;
    declare_registers();
    write_gates();
    write_outputs();
    write_clocked_block();
    write_unused();
    text_ += kVerilogModuleEnd;
    return std::move(text_);
  }

 private:
  [[nodiscard]] const Context& context() const { return shield_.specification.alphabet->context(); }
  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
  }
  [[nodiscard]] std::string bit_name(const std::string& name, std::size_t signal,
                                     unsigned bit) const {
    return netlist_.widths[signal] == 1 ? name : fmt::format("{}[{}]", name, bit);
  }
  [[nodiscard]] const std::string& latch_name(std::size_t latch) const {
    return net_names_[first_gate_ - netlist_.latches.size() + latch];
  }
  [[nodiscard]] std::vector<std::pair<std::string, Literal>> flags() const {
    std::vector<std::pair<std::string, Literal>> present;
    for (const FlagNet& flag : netlist_.flags) {
      if (options_.status) present.emplace_back(flag.name, flag.value);
    }
    return present;
  }

  static char* copy(char* at, std::string_view text) { return std::ranges::copy(text, at).out; }
  /// Writes into `line_`, and returns the new end.
  char* spell(char* at, Literal literal) {
    const std::uint32_t net = net_of(literal);
    if (net == 0) return copy(at, literal == kHigh ? "1'b1" : "1'b0");
    if (is_inverted(literal)) *at++ = '~';
    used_[net] = true;
    if (net < first_gate_) return copy(at, net_names_[net]);
    at = copy(at, gate_prefix_);
    return std::to_chars(at, at + kMostDigits, net - first_gate_).ptr;
  }
  void put_statement(std::string_view start, Literal value) {
    text_.append(start).append(line_.data(), spell(line_.data(), value)).append(";\n");
  }

  /// Named as in the C header, though names that clash may be numbered otherwise.
  std::string declare_constants() {
    std::string text;
    for (const Signal& signal : signals_) {
      context().check();
      const unsigned width = signal.type.width();
      for (std::size_t code = 0; code < signal.type.names.size(); ++code) {
        const std::string& value = signal.type.names[code];
        const std::string wanted =
            in_capitals(fmt::format("{}_{}_{}", options_.module, signal.name, value));
        const std::string given = names_.pool.take(wanted);
        text += fmt::format("  localparam [{}:0] {} = {}'d{};{}\n", width - 1, given, width, code,
                            given == wanted ? "" : "  // | " + comment_text(value));
      }
    }
    if (text.empty()) return text;
    return "\n  // verilator lint_save\n  // verilator lint_off UNUSED\n" + text +
           "  // verilator lint_restore\n";
  }

  void declare_registers() {
    for (std::size_t i = 0; i < netlist_.latches.size(); ++i) {
      print("  reg {} = 1'b0;\n", latch_name(i));
    }
  }

  void write_gates() {
    for (std::size_t i = 0; i < netlist_.gates.size(); ++i) {
      if (i % 65536 == 0) context().check(i);
      const Gate& gate = netlist_.gates[i];
      char* end = spell(copy(line_.data(), "  wire "), literal_of(first_gate_ + i));
      used_[first_gate_ + i] = false;
      end = spell(copy(end, " = "), gate.select);
      end = spell(copy(end, gate.low == kLow ? " & " : " ? "), gate.high);
      if (gate.low != kLow) end = spell(copy(end, " : "), gate.low);
      text_ += std::string_view(line_.data(), copy(end, ";\n"));
    }
  }

  void write_outputs() {
    text_ += '\n';
    for (std::size_t signal = 0; signal < signals_.size(); ++signal) {
      unsigned bit = 0;
      for (const Literal value : netlist_.corrected[signal]) {
        put_statement("  assign " + bit_name(names_.corrected[signal], signal, bit++) + " = ",
                      value);
      }
    }
    for (const auto& [name, value] : flags()) put_statement("  assign " + name + " = ", value);
  }

  void write_clocked_block() {
    if (netlist_.latches.empty()) return;
    std::string on_reset;
    const std::size_t start = text_.size();
    for (std::size_t i = 0; i < netlist_.latches.size(); ++i) {
      on_reset += "      " + latch_name(i) + " <= 1'b0;\n";
      put_statement("      " + latch_name(i) + " <= ", netlist_.latches[i].next);
    }
    text_.replace(start, std::string::npos,
                  verilog_clocked_block(options_, names_, on_reset, text_.substr(start)));
  }

  /// Linters take a net with "unused" in its name as saying that its sources are idle on purpose.
  void write_unused() {
    std::vector<std::string> idle;
    if (netlist_.latches.empty()) {
      idle.push_back(options_.clock);
      if (!names_.reset.empty()) idle.push_back(names_.reset);
      if (options_.enable) idle.emplace_back("en");
    }
    // Gates are idle where the netlist has status flags that the ports leave out.
    for (std::size_t net = 1; net < used_.size(); ++net) {
      if (used_[net]) continue;
      idle.push_back(net < first_gate_ ? net_names_[net]
                                       : gate_prefix_ + std::to_string(net - first_gate_));
    }
    if (idle.empty()) return;
    print("\n  wire {} = &{{1'b0,\n    {}}};\n", names_.pool.take("unused"),
          fmt::join(idle, ",\n    "));
  }

  const ExplicitShield& shield_;
  const PortOptions& options_;
  const Netlist& netlist_;
  const std::vector<Signal>& signals_;
  PortNames names_;
  std::string constants_;
  std::string gate_prefix_;
  std::size_t first_gate_;
  std::vector<bool> used_;
  std::vector<std::string> net_names_;
  std::vector<char> line_;  ///< Has room for a gate: four nets, and the text around each.
  std::string text_;
};

}  // namespace

std::string emit_verilog(const ExplicitShield& shield, const PortOptions& options) {
  return VerilogWriter(shield, options).write();
}

}  // namespace shieldsynth

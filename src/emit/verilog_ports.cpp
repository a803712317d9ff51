#include "verilog_ports.hpp"

#include <fmt/format.h>

#include "shieldsynth/emit/guarantee.hpp"

namespace shieldsynth {

std::vector<VerilogPort> verilog_ports(const ExplicitShield& shield, const PortOptions& options,
                                       const PortNames& names) {
  std::vector<VerilogPort> ports;
  const auto add = [&](const char* direction, const std::string& name, const SignalType& type) {
    const unsigned width = type.width();
    ports.push_back(
        {name, fmt::format("{} wire {}{}{}", direction, type.is_signed() ? "signed " : "",
                           width == 1 ? "" : fmt::format("[{}:0] ", width - 1), name)});
  };
  const std::vector<Signal>& signals = shield.specification.alphabet->signals();
  add("input ", options.clock, {});
  if (!names.reset.empty()) add("input ", names.reset, {});
  if (options.enable) add("input ", "en", {});
  for (std::size_t i = 0; i < signals.size(); ++i) add("input ", names.signals[i], signals[i].type);
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (signals[i].is_output()) add("output", names.corrected[i], signals[i].type);
  }
  if (!options.status) return ports;
  add("output", "deviating", {});
  add("output", "recovering", {});
  if (!shield.specification.assumptions.empty()) add("output", "assumption_broken", {});
  return ports;
}

std::string verilog_header(const ExplicitShield& shield, const PortOptions& options,
                           const PortNames& names) {
  // Tools read a comment that starts with one of their words as an order, so a bar comes first.
  std::string text;
  for (const std::string& line : header_lines(shield)) {
    text += fmt::format("// |{}{}\n", line.empty() ? "" : " ", line);
  }
  bool first = true;
  const auto note_renaming = [&](const std::string& wanted, const std::string& given) {
    if (wanted == given) return;
    if (std::exchange(first, false)) text += "// |\n// | Renamed, to be valid and distinct:\n";
    text += fmt::format("// | - {} is {}\n", comment_text(wanted), given);
  };
  const std::vector<Signal>& signals = shield.specification.alphabet->signals();
  for (std::size_t i = 0; i < signals.size(); ++i) {
    note_renaming(signals[i].name, names.signals[i]);
    if (signals[i].is_output()) note_renaming(signals[i].name + options.suffix, names.corrected[i]);
  }
  return text;
}

std::string verilog_module_start(const std::string& name, const std::vector<VerilogPort>& ports) {
  std::string text =
      "\n// The file's name and the signals' names are the user's choice.\n"
      "// verilator lint_save\n// verilator lint_off DECLFILENAME\n"
      "// verilator lint_off SYMRSVDWORD\n";
  text += "module " + name + " (";
  for (const VerilogPort& port : ports) text += "\n    " + port.declaration + ",";
  text.pop_back();
  return text + "\n);\n";
}

std::string verilog_clocked_block(const PortOptions& options, const PortNames& names,
                                  const std::string& on_reset, const std::string& on_step) {
  const bool low = is_active_low(options.reset);
  std::string text = "\n  always @(posedge " + options.clock;
  if (is_asynchronous(options.reset)) text += (low ? " or negedge " : " or posedge ") + names.reset;
  text += ")\n    ";
  if (!names.reset.empty()) {
    text += fmt::format("if ({}{}) begin\n{}    end else ", low ? "!" : "", names.reset, on_reset);
  }
  return text + (options.enable ? "if (en) begin\n" : "begin\n") + on_step + "    end\n";
}

}  // namespace shieldsynth

#include "verilog_body.hpp"

#include <fmt/format.h>

#include <utility>

namespace shieldsynth {
namespace {

constexpr GateSpelling kVerilogGates{.start = "  wire ",
                                     .becomes = " = ",
                                     .invert = "!",
                                     .both = " && ",
                                     .choice = {" ? ", " : "},
                                     .levels = {"1'b0", "1'b1"}};

std::string verilog_range(unsigned width) {
  return width == 1 ? "" : fmt::format("[{}:0] ", width - 1);
}

}  // namespace

std::string verilog_module_start(const std::string& name, const std::vector<HardwarePort>& ports) {
  std::string text =
      "\n// The file's name and the signals' names are the user's choice.\n"
      "// verilator lint_save\n// verilator lint_off DECLFILENAME\n"
      "// verilator lint_off SYMRSVDWORD\n";
  text += "module " + name + " (";
  for (const HardwarePort& port : ports) {
    text += fmt::format("\n    {} wire {}{}{},", port.is_output ? "output" : "input ",
                        port.is_signed() ? "signed " : "", verilog_range(port.width()), port.name);
  }
  text.pop_back();
  return text + "\n);\n";
}

VerilogBody::VerilogBody(const HardwareWords& words, const std::vector<ir::Id>& results,
                         const PortOptions& options, PortNames& names, const Context& context,
                         std::string& text)
    : words_(words),
      options_(options),
      names_(names),
      context_(context),
      text_(text),
      phrases_(words),
      gates_(words, results, names.pool.free_prefix("n_"), kVerilogGates, context) {
  constexpr std::size_t kBytesPerGate = 56;
  context.reserve(gates_.most_gates() * kBytesPerGate);
  text_.reserve(gates_.most_gates() * kBytesPerGate + 4096);
}

void VerilogBody::declare(const std::vector<Signal>& signals) {
  declare_constants(signals);
  declare_registers();
  for (const ir::Id id : words_.layout.statements) define(id);
}

void VerilogBody::declare_constants(const std::vector<Signal>& signals) {
  std::string lines;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    context_.check();
    const SignalType& type = signals[i].type;
    for (std::size_t code = 0; code < type.names.size(); ++code) {
      const CodeName& given = words_.codes[i][code];
      lines += fmt::format("  localparam [{}:0] {} = {}'d{};{}\n", type.width() - 1, given.name,
                           type.width(), code,
                           given.is_changed ? "  " + remark("//", type.names[code]) : "");
    }
  }
  if (lines.empty()) return;
  text_ += "\n  // verilator lint_save\n  // verilator lint_off UNUSED\n" + lines +
           "  // verilator lint_restore\n";
}

std::string VerilogBody::initial(const ir::Register& held) const {
  return phrases_
      .constant(held.initial, words_.module.width(held.present), words_.coded_as(held.present))
      .text;
}

void VerilogBody::declare_registers() {
  const std::string* about = nullptr;
  for (const ir::Register* held : words_.layout.registers) {
    if (about == nullptr || *about != held->about) text_ += "\n" + comment_lines("//", held->about);
    about = &held->about;
    text_ +=
        fmt::format("  reg {}{}{};{}\n", verilog_range(words_.module.width(held->present)),
                    words_.layout.names[held->present], options_.init ? " = " + initial(*held) : "",
                    held->holds.empty() ? "" : "  " + remark("//", held->holds));
  }
  text_ += '\n';
}

void VerilogBody::define(ir::Id id) {
  context_.check();
  const ir::Word& word = words_.module[id];
  const HardwarePort* port = words_.port_of(id);
  const std::string start = (port != nullptr ? "assign " : "wire " + verilog_range(word.width)) +
                            words_.layout.names[id] + " = ";
  if (word.op != ir::Op::table) {
    const HardwarePhrase value =
        phrases_.of(words_.definition(id), port != nullptr ? port->signal : nullptr);
    append_statement(text_, 2, start + value.text + ";");
    return;
  }
  end_paragraph(text_);
  text_ += comment_lines("//", about_table(words_, id));
  const auto spell_read = [&](ir::Id read, bool inverted) {
    return on_one_line(phrases_.of(words_.use(read, inverted)).at(Binding::prefix));
  };
  const std::vector<std::string> bits = gates_.write(id, spell_read, text_);
  append_statement(text_, 2,
                   start + (bits.size() == 1 ? bits[0] : "{" + filled_with(bits, ",") + "}") + ";");
  end_paragraph(text_);
}

void VerilogBody::assign(const HardwarePort& output) {
  const ir::Id id = output.word.value();
  if (words_.port_of(id) == &output) return;
  std::string value = phrases_.of(id, output.signal).text;
  if (output.in_reset) {
    const HardwarePhrase safe =
        phrases_.constant(output.in_reset.value(), output.width(), output.signal);
    value = grouped(fmt::format("{} ? {} :{}{}", in_reset(), safe.text, kBreakAll, value));
  }
  append_statement(text_, 2, fmt::format("assign {} = {};", output.name, value));
}

std::string VerilogBody::in_reset(bool inverted) {
  reset_is_read_ = true;
  return (is_active_low(options_.reset) != inverted ? "!" : "") + names_.reset;
}

void VerilogBody::step() {
  const Layout& layout = words_.layout;
  if (layout.registers.empty()) return;
  end_paragraph(text_);
  text_ += "  always @(posedge " + options_.clock;
  if (is_asynchronous(options_.reset)) {
    text_ += (is_active_low(options_.reset) ? " or negedge " : " or posedge ") + names_.reset;
  }
  text_ += ")\n    ";
  if (!names_.reset.empty()) {
    text_ += "if (" + in_reset() + ") begin\n";
    for (const ir::Register* held : layout.registers) {
      text_ += fmt::format("      {} <= {};\n", layout.names[held->present], initial(*held));
    }
    text_ += "    end else ";
  }
  text_ += options_.enable ? "if (en) begin\n" : "begin\n";
  for (const ir::Register* held : layout.registers) {
    context_.check();
    const HardwarePhrase next = phrases_.of(held->next, words_.coded_as(held->present));
    append_statement(text_, 6, fmt::format("{} <= {};", layout.names[held->present], next.text));
  }
  text_ += "    end\n";
}

void VerilogBody::finish(bool ports_are_read) {
  std::vector<std::string> idle{"1'b0"};
  if (!ports_are_read) {
    const bool is_clocked = !words_.layout.registers.empty();
    if (!is_clocked) idle.push_back(options_.clock);
    if (!names_.reset.empty() && !reset_is_read_) idle.push_back(names_.reset);
    if (options_.enable && !is_clocked) idle.emplace_back("en");
  }
  for (std::string& piece : phrases_.unread(!ports_are_read)) idle.push_back(std::move(piece));
  if (idle.size() > 1) {
    // Linters take a net with "unused" in its name as saying that its sources are idle on purpose.
    end_paragraph(text_);
    append_statement(
        text_, 2,
        fmt::format("wire {} = &{{{}}};", names_.pool.take("unused"), filled_with(idle, ",")));
  }
  text_ += "endmodule\n// verilator lint_restore\n";
}

}  // namespace shieldsynth

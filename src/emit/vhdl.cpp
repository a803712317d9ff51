#include "shieldsynth/emit/vhdl.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <utility>
#include <vector>

#include "shieldsynth/base/text.hpp"
#include "table_gates.hpp"
#include "vhdl_phrases.hpp"

namespace shieldsynth {
namespace {

constexpr GateSpelling kVhdlGates{.start = "  ",
                                  .becomes = " <= ",
                                  .invert = "not ",
                                  .both = " and ",
                                  .choice = {" when ", " else "},
                                  .select_comes_first = false,
                                  .levels = {"'0'", "'1'"}};

constexpr std::string_view kVhdlLibrary = "\nlibrary ieee;\nuse ieee.std_logic_1164.all;\n";

/// The reserved words up to VHDL-2019, and then the names that our own text needs.
bool is_reserved_in_vhdl(std::string_view name) {
  constexpr std::string_view kWords =
      " abs access after alias all and architecture array assert assume assume_guarantee attribute"
      " begin block body buffer bus case component configuration constant context cover default"
      " disconnect downto else elsif end entity exit fairness file for force function generate"
      " generic group guarded if impure in inertial inherit inout is label library linkage literal"
      " loop map mod nand new next nor not null of on open or others out package parameter port"
      " postponed private procedure process property protected pure range record register reject"
      " release rem report restrict restrict_guarantee return rol ror select sequence severity"
      " shared signal sla sll sra srl strong subtype then to transport type unaffected units until"
      " use variable view vmode vpkg vprop vunit wait when while with xnor xor"
      " ieee resize rising_edge rtl signed std std_logic std_logic_vector unsigned work ";
  return is_among(name, kWords);
}

std::string vhdl_type(unsigned width, Sort sort) {
  if (width == 1) return "std_logic";
  return fmt::format("{}({} downto 0)", sort == Sort::port ? "std_logic_vector" : "unsigned",
                     width - 1);
}

/// The ports of the Verilog, each under a name from `pool`. Our own ports come before the user's.
std::vector<HardwarePort> vhdl_ports(const Shield& shield, const PortOptions& options,
                                     NamePool& pool) {
  const PortNames names = port_names(shield.specification, options);
  std::vector<HardwarePort> ports = hardware_ports(shield, options, names);
  std::vector<HardwarePort*> users;
  std::vector<std::string> wanted;
  for (HardwarePort& port : ports) {
    if (port.name == options.clock) continue;
    if (!port.word || !names.flag(Flag::Role::status, port.name).empty()) {
      pool.take(port.name);
    } else {
      users.push_back(&port);
      wanted.push_back(port.name);
    }
  }
  for (const auto& [flag, name] :
       {std::pair{"--clock", options.clock}, std::pair{"--module", options.module}}) {
    if (pool.take(name) == name) continue;
    throw Error(Status::error,
                fmt::format("{} {} is not usable in VHDL: a name has underscores only between "
                            "letters or digits, and in no letter case is a reserved word or "
                            "another port",
                            flag, in_quotes(name)));
  }
  wanted = pool.take_all(wanted);
  for (std::size_t i = 0; i < users.size(); ++i) users[i]->name = wanted[i];
  return ports;
}

class VhdlWriter {
 public:
  VhdlWriter(const Shield& shield, const PortOptions& options, const Context& context)
      : shield_(shield),
        options_(options),
        context_(context),
        ports_(vhdl_ports(shield, options, pool_)),
        package_(pool_.take(options.module + "_codes")),
        words_(shield.circuit.module, output_words(ports_), shield.specification.signals, ports_,
               options.module, pool_, vhdl_needs_name(shield.circuit.module)),
        phrases_(words_),
        gate_prefix_(pool_.free_prefix("n_")),
        gates_(words_, output_words(ports_), gate_prefix_, kVhdlGates, context) {}

  std::string write() {
    constexpr std::size_t kBytesPerGate = 140;
    context_.reserve(gates_.most_gates() * kBytesPerGate);
    for (const ir::Id id : words_.layout.statements) define(id);
    end_paragraph(body_);
    for (const HardwarePort& port : ports_) {
      if (port.is_output) assign(port);
    }
    step();

    text_ = hardware_header(shield_, ports_, "--");
    const bool has_codes = write_package();
    text_ += kVhdlLibrary;
    text_ += "use ieee.numeric_std.all;\n";
    if (has_codes) text_ += fmt::format("use work.{}.all;\n", package_);
    write_entity();
    text_ += fmt::format("\narchitecture rtl of {} is", options_.module);
    declare_registers();
    declare_wires();
    text_ += "begin";
    text_ += body_;
    text_ += "end architecture;\n";
    return std::move(text_);
  }

 private:
  /// False if no value has a name, so that there is no package.
  bool write_package() {
    const std::vector<Signal>& signals = shield_.specification.signals;
    std::string lines;
    for (std::size_t i = 0; i < signals.size(); ++i) {
      const SignalType& type = signals[i].type;
      for (std::size_t code = 0; code < type.names.size(); ++code) {
        const CodeName& given = words_.codes[i][code];
        lines += fmt::format("  constant {} : {} := {};{}\n", given.name,
                             vhdl_type(type.width(), Sort::port),
                             phrases_.constant(code, type.width(), Sort::port, nullptr).text,
                             given.is_changed ? "  " + remark("--", type.names[code]) : "");
      }
    }
    if (lines.empty()) return false;
    text_ += fmt::format("{}\npackage {} is\n{}end package;\n", kVhdlLibrary, package_, lines);
    return true;
  }

  void write_entity() {
    std::vector<std::string> lines;
    lines.reserve(ports_.size());
    for (const HardwarePort& port : ports_) {
      lines.push_back(fmt::format("{} : {} {}", port.name, port.is_output ? "out" : "in",
                                  vhdl_type(port.width(), Sort::port)));
    }
    text_ += fmt::format("\nentity {} is\n  port (\n    {}\n  );\nend entity;\n", options_.module,
                         fmt::join(lines, ";\n    "));
  }

  [[nodiscard]] std::string declaration(ir::Id id) const {
    return fmt::format("  signal {} : {}", words_.layout.names[id],
                       vhdl_type(words_.module.width(id), phrases_.sort_of(id)));
  }
  [[nodiscard]] std::string initial(const ir::Register& held) const {
    const ir::Id id = held.present;
    return phrases_
        .constant(held.initial, words_.module.width(id), phrases_.sort_of(id), words_.coded_as(id))
        .text;
  }

  void declare_registers() {
    const std::string* about = nullptr;
    for (const ir::Register* held : words_.layout.registers) {
      if (about == nullptr || *about != held->about)
        text_ += "\n" + comment_lines("--", held->about);
      about = &held->about;
      text_ += fmt::format("{}{};{}\n", declaration(held->present),
                           options_.init ? " := " + initial(*held) : "",
                           held->holds.empty() ? "" : "  " + remark("--", held->holds));
    }
    text_ += '\n';
  }

  void declare_wires() {
    for (const ir::Id id : words_.layout.statements) {
      if (words_.port_of(id) == nullptr) text_ += declaration(id) + ";\n";
    }
    constexpr std::uint32_t kInALine = 8;
    for (std::uint32_t gate = 0; gate < gates_.written(); ++gate) {
      const bool is_last = (gate + 1) % kInALine == 0 || gate + 1 == gates_.written();
      fmt::format_to(std::back_inserter(text_), "{}{}{}{}", gate % kInALine == 0 ? "  signal " : "",
                     gate_prefix_, gate, is_last ? " : std_logic;\n" : ", ");
    }
  }

  void put(std::size_t indent, const std::string& target, const std::string& value) {
    context_.check();
    append_statement(body_, indent, fmt::format("{} <= {};", target, value));
  }

  void define(ir::Id id) {
    const std::string& name = words_.layout.names[id];
    if (words_.module[id].op != ir::Op::table) {
      put(2, name,
          phrases_.value(words_.definition(id), phrases_.sort_of(id), words_.coded_as(id)));
      return;
    }
    if (body_.size() > 1) end_paragraph(body_);
    body_ += comment_lines("--", about_table(words_, id));
    const auto spell_read = [&](ir::Id read, bool inverted) {
      return on_one_line(phrases_.of(words_.use(read, inverted)).at(Binding::prefix));
    };
    const std::vector<std::string> bits = gates_.write(id, spell_read, body_);
    put(2, name, bits.size() == 1 ? bits[0] : "(" + filled_with(bits, ",") + ")");
    end_paragraph(body_);
  }

  [[nodiscard]] std::string in_reset() const {
    return fmt::format("{} = '{}'", ports_[1].name, is_active_low(options_.reset) ? 0 : 1);
  }

  void assign(const HardwarePort& output) {
    const ir::Id id = output.word.value();
    if (words_.port_of(id) == &output) return;
    std::string value = phrases_.value(words_.use(id), Sort::port, output.signal);
    if (output.in_reset) {
      const HardwarePhrase safe =
          phrases_.constant(output.in_reset.value(), output.width(), Sort::port, output.signal);
      value = grouped(fmt::format("{} when {} else{}{}", safe.text, in_reset(), kBreakAll, value));
    }
    put(2, output.name, value);
  }

  void step() {
    const Layout& layout = words_.layout;
    if (layout.registers.empty()) return;
    const std::string edge = "rising_edge(" + options_.clock + ")";
    std::size_t depth = 0;
    const auto indent = [&] { return 4 + 2 * depth; };
    const auto open = [&](const std::string& condition, bool after_reset) {
      if (after_reset) --depth;
      body_ +=
          fmt::format("{:{}}{}if {} then\n", "", indent(), after_reset ? "els" : "", condition);
      ++depth;
    };
    const bool has_reset = options_.reset != Reset::none;
    const bool at_once = is_asynchronous(options_.reset);
    end_paragraph(body_);
    body_ += fmt::format("  process ({}{})\n  begin\n", options_.clock,
                         at_once ? ", " + ports_[1].name : "");
    if (!at_once) open(edge, false);
    if (has_reset) {
      open(in_reset(), false);
      for (const ir::Register* held : layout.registers) {
        put(indent(), layout.names[held->present], initial(*held));
      }
    }
    if (at_once) open(edge, true);
    if (options_.enable) {
      open("en = '1'", has_reset && !at_once);
    } else if (has_reset && !at_once) {
      body_ += "      else\n";
    }
    for (const ir::Register* held : layout.registers) {
      const ir::Id id = held->present;
      put(indent(), layout.names[id],
          phrases_.value(words_.use(held->next), phrases_.sort_of(id), words_.coded_as(id)));
    }
    while (depth-- > 0) body_ += fmt::format("{:{}}end if;\n", "", indent());
    body_ += "  end process;\n";
  }

  const Shield& shield_;
  const PortOptions& options_;
  const Context& context_;
  NamePool pool_{is_reserved_in_vhdl, NamePool::Spelling::vhdl};
  std::vector<HardwarePort> ports_;
  std::string package_;
  HardwareWords words_;
  VhdlPhrases phrases_;
  std::string gate_prefix_;
  TableGates gates_;
  std::string text_;
  std::string body_ = "\n";
};

}  // namespace

std::string emit_vhdl(const Shield& shield, const PortOptions& options, const Context& context) {
  return VhdlWriter(shield, options, context).write();
}

}  // namespace shieldsynth

#include "shieldsynth/emit/assertions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <iterator>

#include "shieldsynth/emit/guarantee.hpp"
#include "verilog_ports.hpp"

namespace shieldsynth {
namespace {

class HarnessWriter {
 public:
  HarnessWriter(const ExplicitShield& shield, const PortOptions& options)
      : shield_(shield),
        specification_(shield.specification),
        alphabet_(*specification_.alphabet),
        options_(options),
        module_(options.module + "_props"),
        names_(port_names(alphabet_.signals(), options, !specification_.assumptions.empty())) {
    std::vector<std::string> wanted;
    wanted.reserve(specification_.rules.size());
    for (const CompiledRule& rule : specification_.rules) wanted.push_back(rule.name);
    labels_ = names_.pool.take_all(wanted);
    prefix_ = names_.pool.free_prefix("p_");
  }

  std::string write() {
    const std::vector<VerilogPort> ports = verilog_ports(shield_, options_, names_);
    text_ = verilog_header(shield_, options_, names_);
    print(
        "// |\n// | {} has the ports of {}, which it wraps, and asserts each rule in each step.\n",
        module_, options_.module);
    text_ += verilog_module_start(module_, ports);
    std::vector<std::string> connections;
    connections.reserve(ports.size());
    for (const VerilogPort& port : ports)
      connections.push_back(fmt::format(".{0}({0})", port.name));
    print("  {} {}shield (\n      {}\n  );\n", options_.module, prefix_,
          fmt::join(connections, ",\n      "));

    std::vector<std::string> assumed;
    for (const CompiledRule& assumption : specification_.assumptions) {
      assumed.push_back(write_automaton(assumption, "Assumption"));
    }
    if (!assumed.empty()) write_assumed(assumed);
    std::vector<std::string> conditions;
    for (const CompiledRule& rule : specification_.rules) {
      const std::string kept = write_automaton(rule, "Rule");
      const bool always = assumed.empty() || std::ranges::count(shield_.fallback, rule.name) > 0;
      conditions.push_back(always ? kept : fmt::format("!{}assumed || {}", prefix_, kept));
    }
    if (!on_step_.empty()) text_ += verilog_clocked_block(options_, names_, on_reset_, on_step_);
    write_assertions(conditions);
    return text_ + kVerilogModuleEnd;
  }

 private:
  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
  }

  /// One diagram over the bits of the state, highest first, and then the letter. A leaf is twice
  /// the next state, plus 1 if the letter is allowed.
  [[nodiscard]] Node moves_of(const Automaton& automaton, unsigned state_bits) const {
    Diagrams& diagrams = alphabet_.diagrams();
    std::vector<Node> level(std::size_t{1} << state_bits, leaf(0));
    for (std::size_t state = 0; state < automaton.size(); ++state) {
      level[state] = diagrams.map_leaves(automaton.shape(state), [&](Node end) {
        return leaf(is_edge(end) ? 2 * automaton.targets(state)[edge_of(end)] + 1 : 0);
      });
    }
    for (Variable variable = state_bits; variable-- > 0;) {
      for (std::size_t n = 0; n < std::size_t{1} << variable; ++n) {
        level[n] = diagrams.branch(variable, level[2 * n], level[2 * n + 1]);
      }
    }
    return level[0];
  }

  [[nodiscard]] std::string letter_bit(Variable variable) const {
    const SignalBit at = alphabet_.bit_of(variable);
    const Signal& signal = alphabet_.signals()[at.signal];
    const std::string& name = (signal.is_output() ? names_.corrected : names_.signals)[at.signal];
    return signal.type.width() == 1 ? name : fmt::format("{}[{}]", name, at.bit);
  }

  /// Returns the net that is high when the automaton allows this step.
  std::string write_automaton(const CompiledRule& rule, const char* noun) {
    const std::string own = fmt::format("{}{}_", prefix_, automata_++);
    const auto bits =
        static_cast<unsigned>(std::bit_width(std::max<std::size_t>(rule.automaton.size(), 1) - 1));
    print("\n  // {} {}: {}\n", noun, comment_text(rule.name), comment_text(rule.text));
    if (bits > 0) print("  reg [{}:0] {}state = {}'d0;\n", bits - 1, own, bits);

    Diagrams& diagrams = alphabet_.diagrams();
    HashMap<std::uint32_t, std::size_t> numbers;
    const auto net = [&](Node node) {
      return is_leaf(node) ? fmt::format("{}'d{}", bits + 1, leaf_value(node))
                           : own + std::to_string(numbers.at(node));
    };
    const Node moves = moves_of(rule.automaton, bits);
    diagrams.walk({&moves, 1}, [&](Node node) {
      if (is_leaf(node)) return;
      if (numbers.size() % 4096 == 0) alphabet_.context().check(numbers.size());
      numbers.emplace(node, numbers.size());
      const Variable top = diagrams.variable(node);
      print("  wire [{}:0] {} = {} ? {} : {};\n", bits, net(node),
            top < bits ? fmt::format("{}state[{}]", own, bits - 1 - top) : letter_bit(top),
            net(diagrams.high(node)), net(diagrams.low(node)));
    });
    print("  wire [{}:0] {}move = {};  // {}hether the step is allowed.\n", bits, own, net(moves),
          bits > 0 ? "The next state, then w" : "W");
    if (bits > 0) {
      on_reset_ += fmt::format("      {}state <= {}'d0;\n", own, bits);
      on_step_ += fmt::format("      {0}state <= {0}move[{1}:1];\n", own, bits);
    }
    return own + "move[0]";
  }

  void write_assumed(const std::vector<std::string>& kept) {
    print(
        "\n  // From the step that breaks an assumption, only the fallback rules are asserted.\n"
        "  reg {0}assumed_so_far = 1'b1;\n  wire {0}assumed = {0}assumed_so_far && {1};\n",
        prefix_, fmt::join(kept, " && "));
    on_reset_ += fmt::format("      {}assumed_so_far <= 1'b1;\n", prefix_);
    on_step_ += fmt::format("      {0}assumed_so_far <= {0}assumed;\n", prefix_);
  }

  void write_assertions(const std::vector<std::string>& conditions) {
    std::string is_step = options_.enable ? "en" : "";
    if (!names_.reset.empty()) {
      is_step = (is_active_low(options_.reset) ? "" : "!") + names_.reset +
                (options_.enable ? " && en" : "");
    }
    print("\n  wire {}step = {};\n  always @(posedge {})\n    if ({}step) begin\n", prefix_,
          is_step.empty() ? "1'b1" : is_step, options_.clock, prefix_);
    text_ += "`ifndef __ICARUS__\n";
    for (std::size_t n = 0; n < conditions.size(); ++n) {
      const std::string& name = specification_.rules[n].name;
      print("      {}: assert ({});{}\n", labels_[n], conditions[n],
            labels_[n] == name ? "" : "  // Renamed from " + comment_text(name));
    }
    text_ += "`else  // Icarus 11 reads no labels, so there a block carries the name.\n";
    for (std::size_t n = 0; n < conditions.size(); ++n) {
      print("      begin : {} assert ({}); end\n", labels_[n], conditions[n]);
    }
    text_ += "`endif\n    end\n";
  }

  const ExplicitShield& shield_;
  const RuleAutomata& specification_;
  const Alphabet& alphabet_;
  const PortOptions& options_;
  std::string module_;
  PortNames names_;
  std::vector<std::string> labels_;
  std::string prefix_;
  std::size_t automata_ = 0;
  std::string on_reset_;
  std::string on_step_;
  std::string text_;
};

}  // namespace

std::string emit_assertions(const ExplicitShield& shield, const PortOptions& options) {
  return HarnessWriter(shield, options).write();
}

}  // namespace shieldsynth

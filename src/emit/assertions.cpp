#include "shieldsynth/emit/assertions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "shieldsynth/synth/harness_claims.hpp"
#include "verilog_body.hpp"

namespace shieldsynth {
namespace {

/// The ports that the observers read, each as an input with their word for it.
std::vector<HardwarePort> watched_ports(const Shield& shield, const PortNames& names,
                                        const Claims& claims) {
  const Specification& specification = shield.specification;
  std::vector<HardwarePort> ports;
  const auto watch = [&](const std::string& name, const Signal* signal) {
    ports.push_back({.name = name, .signal = signal, .word = claims.sent.at(ports.size())});
  };
  const std::size_t inputs = specification.input_count();
  for (std::size_t i = 0; i < inputs; ++i) watch(names.signals[i], &specification.signals[i]);
  for (const FaultLatch& latch : specification.latches) {
    watch(names.flag(Flag::Role::latch, latch.name), nullptr);
  }
  for (std::size_t i = inputs; i < specification.signals.size(); ++i) {
    watch(names.corrected[i], &specification.signals[i]);
  }
  for (std::size_t i = inputs; i < claims.design.size(); ++i) {
    ports.push_back(
        {.name = names.signals[i], .signal = &specification.signals[i], .word = claims.design[i]});
  }
  return ports;
}

void append_instance(std::string& text, const std::string& module, const std::string& name,
                     const std::vector<HardwarePort>& ports) {
  std::vector<std::string> connections;
  connections.reserve(ports.size());
  for (const HardwarePort& port : ports) connections.push_back(fmt::format(".{0}({0})", port.name));
  text +=
      fmt::format("  {} {} (\n      {}\n  );\n", module, name, fmt::join(connections, ",\n      "));
}

void append_assertions(std::string& text, const std::vector<std::string>& wanted,
                       const std::vector<std::string>& labels,
                       const std::vector<std::string>& conditions) {
  text += "`ifndef __ICARUS__\n";
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string note =
        labels[i] == wanted[i] ? "" : "  " + remark("//", "Renamed from " + wanted[i]);
    append_statement(text, 6, fmt::format("{}: assert ({});{}", labels[i], conditions[i], note));
  }
  text += "`else  // Icarus 11 reads no labels, so there a block carries the name.\n";
  for (std::size_t i = 0; i < labels.size(); ++i) {
    append_statement(text, 6, fmt::format("begin : {} assert ({}); end", labels[i], conditions[i]));
  }
  text += "`endif\n";
}

}  // namespace

std::string emit_assertions(const Shield& shield, const PortOptions& options,
                            const Context& context) {
  const Specification& specification = shield.specification;
  const std::string module = options.module + "_props";
  PortNames names = port_names(specification, options);
  const std::vector<HardwarePort> ports = hardware_ports(shield, options, names);
  std::vector<std::string> wanted;
  wanted.reserve(specification.rules.size());
  for (const Rule& rule : specification.rules) wanted.push_back(rule.name);
  const Claims claims = claims_of(shield, context);
  wanted.insert(wanted.end(), claims.lemmas.begin(), claims.lemmas.end());
  const std::vector<std::string> labels = names.pool.take_all(wanted);
  const std::string instance = names.pool.take(names.pool.free_prefix("p_") + "shield");

  const std::vector<HardwarePort> watched = watched_ports(shield, names, claims);
  const HardwareWords words(claims.module, claims.conditions, specification.signals, watched,
                            options.module, names.pool, verilog_needs_name);

  std::string text = hardware_header(shield, ports, "//");
  text += fmt::format(
      "// |\n// | {} has the ports of {}, which it wraps, and asserts each rule in each step.\n",
      module, options.module);
  if (!specification.goals.empty())
    text += "// | No step can break a goal, so those are not asserted.\n";
  text += verilog_module_start(module, ports);
  append_instance(text, options.module, instance, ports);
  VerilogBody body(words, claims.conditions, options, names, context, text);
  body.declare(specification.signals);
  body.step();

  std::vector<std::string> guards;
  if (!names.reset.empty()) guards.push_back(body.in_reset(true));
  if (options.enable) guards.emplace_back("en");
  if (guards.empty()) guards.emplace_back("1'b1");
  std::vector<std::string> conditions;
  conditions.reserve(labels.size());
  for (const ir::Id id : claims.conditions) conditions.push_back(body.phrases().of(id).text);
  end_paragraph(text);
  text += fmt::format("  wire {0} = {1};\n  always @(posedge {2})\n    if ({0}) begin\n",
                      names.pool.take("is_step"), fmt::join(guards, " && "), options.clock);
  append_assertions(text, wanted, labels, conditions);
  text += "    end\n";
  body.finish(true);
  return text;
}

}  // namespace shieldsynth

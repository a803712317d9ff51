#include "hardware_ports.hpp"

#include <fmt/format.h>

#include <utility>

#include "header_comment.hpp"

namespace shieldsynth {

std::vector<HardwarePort> hardware_ports(const Shield& shield, const PortOptions& options,
                                         const PortNames& names) {
  std::vector<HardwarePort> ports{{options.clock, options.clock}};
  if (!names.reset.empty()) ports.push_back({names.reset, names.reset});
  if (options.enable) ports.push_back({"en", "en"});
  const std::vector<Signal>& signals = shield.specification.signals;
  const ShieldCircuit& circuit = shield.circuit;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    ports.push_back(
        {names.signals[i], signals[i].name, false, &signals[i], circuit.module.inputs.at(i).value});
  }
  for (std::size_t i = 0; i < signals.size(); ++i) {
    const Signal& signal = signals[i];
    if (!signal.is_output()) continue;
    ports.push_back(
        {names.corrected[i], signal.name + options.suffix, true, &signal, circuit.corrected[i]});
    if (signal.safe && !names.reset.empty()) {
      ports.back().in_reset = signal.type.bits_of(signal.safe.value());
    }
  }
  for (const Flag& flag : circuit.flags) {
    const std::string name = names.flag(flag.role, flag.name);
    if (!name.empty()) ports.push_back({name, flag.name, true, nullptr, flag.value});
  }
  return ports;
}

std::vector<ir::Id> output_words(const std::vector<HardwarePort>& ports) {
  std::vector<ir::Id> words;
  for (const HardwarePort& port : ports) {
    if (port.is_output) words.push_back(port.word.value());
  }
  return words;
}

std::string hardware_header(const Shield& shield, const std::vector<HardwarePort>& ports,
                            std::string_view opener) {
  // Tools read a comment that starts with one of their words as an order, so a bar comes first.
  std::string text;
  for (const std::string& line : header_lines(shield)) {
    text += fmt::format("{} |{}{}\n", opener, line.empty() ? "" : " ", line);
  }
  bool first = true;
  for (const HardwarePort& port : ports) {
    if (port.wanted == port.name) continue;
    if (std::exchange(first, false)) {
      text += fmt::format("{0} |\n{0} | Renamed, to be valid and distinct:\n", opener);
    }
    text += fmt::format("{} | - {} is {}\n", opener, comment_text(port.wanted), port.name);
  }
  return text;
}

}  // namespace shieldsynth

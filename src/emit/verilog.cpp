#include "shieldsynth/emit/verilog.hpp"

#include <vector>

#include "verilog_body.hpp"

namespace shieldsynth {

std::string emit_verilog(const Shield& shield, const PortOptions& options, const Context& context) {
  const std::vector<Signal>& signals = shield.specification.signals;
  PortNames names = port_names(shield.specification, options);
  const std::vector<HardwarePort> ports = hardware_ports(shield, options, names);
  const std::vector<ir::Id> results = output_words(ports);
  const HardwareWords words(shield.circuit.module, results, signals, ports, options.module,
                            names.pool, verilog_needs_name);

  std::string text =
      hardware_header(shield, ports, "//") + verilog_module_start(options.module, ports);
  VerilogBody body(words, results, options, names, context, text);
  body.declare(signals);
  for (const HardwarePort& port : ports) {
    if (port.is_output) body.assign(port);
  }
  body.step();
  body.finish(false);
  return text;
}

}  // namespace shieldsynth

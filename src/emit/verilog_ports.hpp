// What the shield's module and its harness have in common.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/coding/explicit_shield.hpp"

namespace shieldsynth {

struct VerilogPort {
  std::string name;
  std::string declaration;
};

/// In the module's order.
std::vector<VerilogPort> verilog_ports(const ExplicitShield& shield, const PortOptions& options,
                                       const PortNames& names);

/// The comment that opens a file, with the names that were changed.
std::string verilog_header(const ExplicitShield& shield, const PortOptions& options,
                           const PortNames& names);

/// From the linters' waivers to the end of the port list. `kVerilogModuleEnd` closes it.
std::string verilog_module_start(const std::string& name, const std::vector<VerilogPort>& ports);

inline constexpr const char* kVerilogModuleEnd = "endmodule\n// verilator lint_restore\n";

/// An `always` block with the options' clock, reset and enable. Each statement ends a line.
std::string verilog_clocked_block(const PortOptions& options, const PortNames& names,
                                  const std::string& on_reset, const std::string& on_step);

}  // namespace shieldsynth

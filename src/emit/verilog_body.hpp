// What the shield's module and its harness have in common: a frame, and a module's words in it.
#pragma once

#include <string>
#include <vector>

#include "table_gates.hpp"
#include "verilog_phrases.hpp"

namespace shieldsynth {

/// From the linters' waivers to the end of the port list.
std::string verilog_module_start(const std::string& name, const std::vector<HardwarePort>& ports);

/// Appends to `text`, part by part. Everything it is given must outlive it.
class VerilogBody {
 public:
  VerilogBody(const HardwareWords& words, const std::vector<ir::Id>& results,
              const PortOptions& options, PortNames& names, const Context& context,
              std::string& text);

  /// The constants, the registers and the wires.
  void declare(const std::vector<Signal>& signals);
  void assign(const HardwarePort& output);
  /// The block that steps the registers.
  void step();
  /// High in reset, or low if `inverted`. There must be a reset.
  std::string in_reset(bool inverted = false);
  VerilogPhrases& phrases() { return phrases_; }
  /// Ends the module, and tells linters of what nothing reads. A harness reads all its ports.
  void finish(bool ports_are_read);

 private:
  void declare_constants(const std::vector<Signal>& signals);
  void declare_registers();
  void define(ir::Id id);
  [[nodiscard]] std::string initial(const ir::Register& held) const;

  const HardwareWords& words_;
  const PortOptions& options_;
  PortNames& names_;
  const Context& context_;
  std::string& text_;
  VerilogPhrases phrases_;
  TableGates gates_;
  bool reset_is_read_ = false;
};

}  // namespace shieldsynth

// A shield's ports, as Verilog, VHDL and the harness of assertions all have them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

struct HardwarePort {
  std::string name;
  std::string wanted;  ///< The user's spelling.
  bool is_output = false;
  const Signal* signal = nullptr;  ///< Null for a control or a flag.
  std::optional<ir::Id> word;      ///< None for a control.
  std::optional<Bits> in_reset;    ///< What an output sends then, whatever its word.

  [[nodiscard]] unsigned width() const { return signal != nullptr ? signal->type.width() : 1; }
  [[nodiscard]] bool is_signed() const { return signal != nullptr && signal->type.is_signed(); }
};

/// In order: clock, reset, enable, signals, corrected outputs, flags.
std::vector<HardwarePort> hardware_ports(const Shield& shield, const PortOptions& options,
                                         const PortNames& names);

/// The words behind the outputs.
std::vector<ir::Id> output_words(const std::vector<HardwarePort>& ports);

/// The comment that opens a file, with the names that were changed. `opener` is `//` or `--`.
std::string hardware_header(const Shield& shield, const std::vector<HardwarePort>& ports,
                            std::string_view opener);

}  // namespace shieldsynth

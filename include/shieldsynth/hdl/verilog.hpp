// Reads Verilog so that what is proved of it holds for a simulator and for synthesis alike.
//
// Yosys only parses and flattens. Its later passes choose a value for each x, so the gates are made
// here, by way of three-valued logic. What no model can cover gets a warning at its line.
#pragma once

#include <string>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth::hdl {

struct VerilogOptions {
  std::string module;  ///< A plain identifier.
  std::string clock;
  std::string reset;  ///< The input that may give registers their first values, or empty.
  bool reset_is_low = false;
};

/// The module as AIGER text, with a cycle of the clock as one step. Ports and registers are `NAME`
/// or `NAME[i]`, counted from the lowest bit. An output bit that is x or z takes the value of an
/// input with no name. Appends to `warnings`. Throws `Status::error` if Yosys is missing or refuses
/// the file, or if the module is no synchronous circuit on that clock's rising edge.
std::string verilog_as_aiger(const Source& source, const VerilogOptions& options,
                             const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth::hdl

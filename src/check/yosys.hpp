// Verilog to AIGER, by Yosys.
#pragma once

#include <string>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"
#include "shieldsynth/circuit/ports.hpp"

namespace shieldsynth::check {

/// The module `options.module`, flattened and not optimized, with a cycle of `options.clock` as one
/// step. Each undefined value is an input with no name. Throws `Status::error` if Yosys is missing
/// or refuses the file, or if the module is no synchronous circuit on that clock's rising edge.
std::string verilog_as_aiger(const Source& source, const PortOptions& options,
                             const Context& context);

}  // namespace shieldsynth::check

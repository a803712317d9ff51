// Reads a Verilog module whose immediate assertions and assumptions state rules.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/base/source.hpp"
#include "shieldsynth/hdl/aiger.hpp"

namespace shieldsynth::hdl {

struct Checker {
  std::string module;
  /// Its inputs are the module's, less the clock. Each assertion is a bad state and each assumption
  /// a constraint, named by its label, and about the very cycle whose values it reads.
  Aiger circuit;
  std::vector<Location> assertions;     ///< By bad state.
  std::vector<Location> assumptions;    ///< By constraint.
  std::vector<std::string> included;    ///< Paths.
  std::vector<std::string> parameters;  ///< Those that were given new values.
};

/// Whether the text starts as Verilog does.
bool is_verilog(std::string_view text);

/// Reads the one module that no other uses. Those of `values` that name its parameters set them.
/// Appends to `warnings`. Throws `Status::error` or `Status::limit`.
Checker read_checker(const Source& source, const std::string& clock,
                     const std::map<std::string, std::string>& values, const Context& context,
                     Diagnostics& warnings);

}  // namespace shieldsynth::hdl

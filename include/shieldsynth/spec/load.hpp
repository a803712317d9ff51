// Reads files as one specification.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "shieldsynth/base/source.hpp"
#include "shieldsynth/spec/specification.hpp"

namespace shieldsynth {

struct LoadOptions {
  std::map<std::string, std::string> defines;  ///< New values for constants and parameters.
  Overlap overlap = Overlap::refuse;
  std::vector<std::string> outputs;  ///< The outputs of files that do not name theirs.
  std::string clock = "clk";         ///< The input of a Verilog module that is no signal.
  bool predicates = false;  ///< Whether the text after a name in a `.dfa` file defines the signal.
};

/// Reads the sources as one specification; each one's format is told from its content. Appends to
/// `warnings`, and throws one `Error` with all the errors found.
Specification parse_specification(std::vector<Source> sources, const LoadOptions& options,
                                  const Context& context, Diagnostics& warnings);

/// The same, from files and then `texts`. `-` is standard input.
Specification load_specification(const std::vector<std::string>& paths, const LoadOptions& options,
                                 const Context& context, Diagnostics& warnings,
                                 const std::vector<Source>& texts = {});

}  // namespace shieldsynth

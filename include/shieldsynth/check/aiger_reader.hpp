// An AIGER file as a netlist.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/circuit/netlist.hpp"
#include "shieldsynth/hdl/aiger.hpp"

namespace shieldsynth {

using hdl::is_aiger;

struct AigerCircuit {
  /// One signal of one bit for each input, and nothing `corrected`. A latch that starts at 1 is
  /// held inverted, and one with no initial value starts at 0.
  Netlist netlist;
  std::vector<Literal> outputs;
  std::vector<Literal> latch_values;     ///< What each latch stands for.
  std::vector<std::string> input_names;  ///< Empty where the file gives none.
  std::vector<std::string> latch_names;
  std::vector<std::string> output_names;
  std::vector<std::size_t> uninitialized_latches;
};

/// As `hdl::parse_aiger`, but it refuses bad states and constraints.
AigerCircuit read_aiger(const std::string& name, std::string_view bytes, const Context& context);

}  // namespace shieldsynth

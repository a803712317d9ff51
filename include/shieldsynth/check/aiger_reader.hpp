// Reads AIGER circuits, in text and in binary.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/circuit/netlist.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxAigerInputs = 100'000;

struct AigerCircuit {
  /// One signal of one bit for each input, and nothing `corrected`. A latch that starts at 1 is
  /// held inverted, and one with no initial value starts at 0.
  Netlist netlist;
  std::vector<Literal> outputs;
  std::vector<std::string> input_names;  ///< Empty where the file gives none.
  std::vector<std::string> latch_names;
  std::vector<std::string> output_names;
  std::vector<std::size_t> uninitialized_latches;
};

/// True if `bytes` start as an AIGER file does. Text must be decoded first.
bool is_aiger(std::string_view bytes);

/// Takes version 1.9 without its properties and constraints; in text, gates may come in any order.
/// `name` is for messages. Throws `Status::error` or `Status::limit`.
AigerCircuit read_aiger(const std::string& name, std::string_view bytes, const Context& context);

}  // namespace shieldsynth

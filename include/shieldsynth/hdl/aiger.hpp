// Reads AIGER circuits, in text and in binary.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shieldsynth/base/context.hpp"

namespace shieldsynth::hdl {

inline constexpr std::size_t kMaxAigerInputs = 100'000;

/// A literal is twice a variable, plus 1 if it is inverted. Variable 0 is the constant 0; then come
/// the inputs, the latches and the gates, each gate after its operands.
struct Aiger {
  struct Entry {
    std::uint32_t literal = 0;  ///< Of a latch, its next value.
    std::size_t line = 0;       ///< 0 in a binary file.
    std::string name;           ///< Empty where the file gives none.
  };

  std::vector<Entry> inputs;
  std::vector<Entry> latches;
  std::vector<std::optional<bool>> initial;  ///< By latch.
  std::vector<Entry> outputs;
  std::vector<Entry> bad_states;
  std::vector<Entry> constraints;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> gates;
};

/// True if `bytes` start as an AIGER file does. Text must be decoded first.
bool is_aiger(std::string_view bytes);
bool is_binary_aiger(std::string_view bytes);

/// Takes version 1.9 without justice and fairness; in text, gates may come in any order. `name` is
/// for messages. Throws `Status::error` or `Status::limit`.
Aiger parse_aiger(const std::string& name, std::string_view bytes, const Context& context);

}  // namespace shieldsynth::hdl

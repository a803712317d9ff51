// Which names a procedural statement reads and writes, and in which order.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "tokens.hpp"

namespace shieldsynth::hdl {

struct Accesses {
  /// The tokens that read a name which the statement may not yet have assigned with `=`. Keywords
  /// and constants are among them.
  std::vector<std::size_t> reads;
  std::map<std::string_view, std::size_t> blocking;  ///< The first token that assigns each by `=`.
  std::map<std::string_view, std::size_t> nonblocking;
  std::vector<std::size_t> stale;  ///< The reads of what the statement assigns with `=` only later.
  std::set<std::string_view> locals;
  std::size_t end = 0;  ///< The token after the statement.
};

/// For each task, which of its arguments are outputs.
using TaskOutputs = std::map<std::string_view, std::vector<bool>>;

/// Of the statement that starts at token `begin`. A vector counts as one name, but for single bits
/// that a number selects.
Accesses accesses_of(const Tokens& tokens, std::size_t begin, const TaskOutputs& tasks);

}  // namespace shieldsynth::hdl

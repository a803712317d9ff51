// The syntax of the `.dfa` format of the TU Graz, Virginia Tech and safe-RL tools.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "shieldsynth/base/lists.hpp"
#include "shieldsynth/base/matrix.hpp"
#include "shieldsynth/base/source.hpp"
#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// States are numbered densely, the initial one 0.
struct DfaFile {
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t offset;  ///< Of its line in the source.
  };

  std::vector<Signal> signals;
  /// By signal, the text after its name. Views point into the source.
  std::vector<std::string_view> predicates;
  KeyInterner states;  ///< The numbers that the file gives them.
  std::vector<bool> unsafe;
  Location header;
  Location initial;
  std::vector<Edge> edges;
  std::vector<std::uint64_t> literals;  ///< For each edge, the two rows below.

  /// The signals that must be low, or high, for the edge to match.
  [[nodiscard]] ConstBitRow demanded(std::size_t edge, bool value) const {
    const std::size_t words = words_for(signals.size());
    return {literals.data() + (2 * edge + (value ? 1 : 0)) * words, words};
  }
};

/// True if the first word outside a comment is `dfa`.
bool is_dfa(const Source& source);

DfaFile parse_dfa(const Source& source, const Context& context, Diagnostics& warnings);

}  // namespace shieldsynth

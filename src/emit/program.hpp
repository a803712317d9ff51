// A shield as software runs it: straight-line code over flat tables. C, Python and the page share
// it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/coding/explicit_shield.hpp"
#include "table_chain.hpp"

namespace shieldsynth {

/// An unsigned number below 2^31. First come the signals' codes, then the registers, then the
/// result of each instruction.
using ValueId = std::uint32_t;

/// `width` bits of a value, from the bit `from` up, moved to the bit `to`.
struct BitField {
  ValueId value = 0;
  unsigned from = 0;
  unsigned width = 0;
  unsigned to = 0;
  bool topmost = false;  ///< The value has no bit above these, so they need no mask.
};

struct Instruction {
  enum class Kind : std::uint8_t {
    gather,  ///< `key`
    lookup,  ///< `row < first ? row : table[(row - first) << key_width | key]`, or `table[key]`
    choice,  ///< `options[key]`
  };

  Kind kind = Kind::gather;
  std::vector<BitField> key;  ///< Joined by "or"; 0 if there are none.
  std::size_t table = 0;
  std::optional<ValueId> row;
  std::uint32_t first = 0;
  unsigned key_width = 0;
  std::vector<ValueId> options;
};

/// No index leaves its table, whatever the signals and registers hold within their widths.
struct Program {
  struct State {
    unsigned width = 1;
    std::uint32_t initial = 0;
    ValueId next = 0;
  };
  struct Flag {
    std::string name;
    ValueId value = 0;
  };

  std::size_t signal_count = 0;
  std::vector<State> registers;
  std::vector<Table> tables;
  std::vector<Instruction> instructions;

  std::vector<ValueId> corrected;  ///< For each output, in order.
  ValueId allowed = 0;
  std::vector<Flag> flags;  ///< The status ports, in order.
  std::optional<ValueId> misstep;

  [[nodiscard]] ValueId first_result() const {
    return static_cast<ValueId>(signal_count + registers.size());
  }
  /// The number that a value always is, if it is the result of a table with one entry.
  [[nodiscard]] std::optional<std::uint32_t> constant(ValueId value) const;
  /// For each value, whether one of `results` is computed from it in this step.
  [[nodiscard]] std::vector<bool> needed_for(std::span<const ValueId> results) const;
  /// The corrected outputs, the flags and the registers' next values.
  [[nodiscard]] std::vector<ValueId> step_results() const;
};

/// Behaves as the shield's circuit does from every reachable state. Without `status` it has no
/// flags.
Program program_of(const ExplicitShield& shield, bool status);

}  // namespace shieldsynth

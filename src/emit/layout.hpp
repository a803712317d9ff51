// What the emitted languages agree on: which words stand alone, and what everything is called.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "shieldsynth/circuit/ports.hpp"
#include "shieldsynth/ir/module.hpp"

namespace shieldsynth {

/// A word stands alone, as a statement with a name, if it is a table, has a name in the module, or
/// is used twice and is more than a glance (`!a`, `a[3]`, `a == 0`). Any other is written where it
/// is used, and no expression is then so large that recursing on it is a risk.
struct Layout {
  std::vector<ir::Id> cone;        ///< The words that the results need, now or later, in order.
  std::vector<ir::Id> statements;  ///< Those that stand alone, in order.
  std::vector<const ir::Register*> registers;  ///< Those that are needed, in order.
  /// By word: the identifier of a register or a statement, and else empty.
  std::vector<std::string> names;
};

/// Whether a language cannot write `operand` inside `user`, as Verilog cannot slice a sum.
using NeedsName = std::function<bool(const ir::Word& user, const ir::Word& operand)>;

/// Takes the names from `pool`. Unless one clashes there, a word has the same name in every
/// language and for any results. Linear in the module.
Layout lay_out(const ir::Module& module, std::span<const ir::Id> results, NamePool& pool,
               const NeedsName& needs_name = {});

/// The constants of named values, by signal and then by code: `MODULE_SIGNAL_VALUE` in capitals.
struct CodeName {
  std::string name;
  bool is_changed = false;  ///< So that a comment should give the value as the user wrote it.
};
using CodeNames = std::vector<std::vector<CodeName>>;

/// Those that clash are numbered alike in every language, whatever else `pool` holds; only a name
/// that `pool` itself refuses differs. `MODULE_STATE_BYTES` is left for the C header.
CodeNames name_codes(const std::vector<Signal>& signals, const std::string& module, NamePool& pool);

}  // namespace shieldsynth

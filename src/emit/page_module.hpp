// A module as the page's script runs it.
#pragma once

#include <nlohmann/json.hpp>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/ir/module.hpp"

namespace shieldsynth {

/// A number where JavaScript reads that exactly, and else a string. `BigInt()` takes both.
nlohmann::json bits_json(const Bits& value);

/// Each word is `[operator, width, index, operands...]`, and each table is its `table_chain`.
nlohmann::json module_json(const ir::Module& module, const Context& context);

}  // namespace shieldsynth

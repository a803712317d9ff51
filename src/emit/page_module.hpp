// A module as the page's script runs it.
#pragma once

#include <span>

#include <nlohmann/json.hpp>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth {

/// A number where JavaScript reads that exactly, and else a string. `BigInt()` takes both.
nlohmann::json bits_json(const Bits& value);

/// Each word is `[operator, width, index, operands...]`, and each table is its `table_chain`. A
/// register among `lapses` has the value that a restart gives it.
nlohmann::json module_json(const ir::Module& module, const Context& context,
                           std::span<const Lapse> lapses = {});

}  // namespace shieldsynth

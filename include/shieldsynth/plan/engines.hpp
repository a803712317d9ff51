// Which engine suits a part. The choice depends on the part alone, never on a clock.
#pragma once

#include <cstdint>
#include <string_view>

#include "shieldsynth/observe/observers.hpp"

namespace shieldsynth {

/// `pairwise` cannot be asked for. It keeps the vehicles of a fleet apart, with no game.
enum class Engine : std::uint8_t { automatic, explicit_states, symbolic, pairwise };

/// As the command line and the report spell it: `auto`, `explicit`, `symbolic` or `pairwise`.
std::string_view engine_name(Engine engine);

/// The engine to try first for a permissive shield, or for a verdict. Costs an `observe`, unless
/// the part has a map or an automaton from a file.
Engine engine_for(const Specification& part, const Context& context);

/// How many values the registers can have together, which bounds the states of the rules.
double register_values(const Observers& observers);

}  // namespace shieldsynth

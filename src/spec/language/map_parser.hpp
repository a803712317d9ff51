// The grammar of the `map` statement.
#pragma once

#include "cursor.hpp"
#include "map_syntax.hpp"

namespace shieldsynth::language {

/// Reads what follows the word `map`.
MapSyntax parse_map(Cursor& cursor);

}  // namespace shieldsynth::language

// The grammar of the `map` statement.
#pragma once

#include "cursor.hpp"
#include "map_syntax.hpp"

namespace shieldsynth::language {

/// Reads what follows the word `map`.
MapSyntax parse_map(Cursor& cursor);

/// Throws if a file that was given as a specification is a map's, to judge by its `first` token,
/// which is no statement's. The other files' errors would only follow from this one.
void refuse_map_file(const Source& source, Span first);

}  // namespace shieldsynth::language

// The grammar of statements.
#pragma once

#include "shieldsynth/base/context.hpp"
#include "syntax.hpp"

namespace shieldsynth::language {

/// A statement with an error is reported and left out. `reporter` must watch `source`.
FileSyntax parse_file(const Source& source, Reporter& reporter, const Context& context);

}  // namespace shieldsynth::language

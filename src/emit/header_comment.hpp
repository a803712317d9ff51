// The comment that opens an emitted file, and users' text made safe for any comment.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// Version, source files, kind, guarantee and the code of each value. Each line is `comment_text`
/// of at most 96 bytes.
std::vector<std::string> header_lines(const Shield& shield);

/// `text` with an underscore for whatever is unsafe in a comment of some language that we emit.
/// What stays is printable ASCII with no backslash, backtick, `??`, `""`, `/*` or `*/`, and the
/// letters of other scripts, in UTF-8.
std::string comment_text(std::string_view text);

}  // namespace shieldsynth

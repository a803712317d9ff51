// What every output says about its shield, in plain words.
#pragma once

#include <string>
#include <vector>

#include "shieldsynth/synth/shield.hpp"

namespace shieldsynth {

/// The guarantee, one sentence an item. Users' names in it are not escaped.
std::vector<std::string> guarantee(const Shield& shield);

/// The lines of a file's header comment: version, source files, kind, guarantee and the code of
/// each value. They are printable ASCII, at most 96 columns, with no backslash, backtick, `??`,
/// `"""`, `/*` or `*/`, so they are safe in a comment of any language that we emit.
std::vector<std::string> header_lines(const Shield& shield);

/// `text` with the characters that `header_lines` avoids replaced.
std::string comment_text(std::string_view text);

/// What is promised of the goals, of which there must be some.
std::string goal_sentence(const Specification& specification);

}  // namespace shieldsynth

// When two spellings are one name.
#pragma once

#include <string>
#include <string_view>

namespace shieldsynth {

/// The same for all spellings of a name that a reader cannot tell apart: accents are composed
/// (Unicode's NFC), invisible characters go, and a space of another kind, such as a no-break space,
/// is a plain one or, at either end, nothing. Letter case still counts.
std::string name_key(std::string_view name);

}  // namespace shieldsynth

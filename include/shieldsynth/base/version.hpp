// The release's version number.
#pragma once

#include <string_view>

namespace shieldsynth {

std::string_view version();

}  // namespace shieldsynth

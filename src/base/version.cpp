#include "shieldsynth/base/version.hpp"

namespace shieldsynth {

std::string_view version() { return SHIELDSYNTH_VERSION; }

}  // namespace shieldsynth

// From a `map` statement, and the file that it names, to a map.
#pragma once

#include <memory>

#include "value_names.hpp"

namespace shieldsynth::language {

struct DeclaredMap {
  std::shared_ptr<const Map> map;
  ValueNames waypoints;
};

/// The path of the file that `syntax`, a statement of `source`, names.
std::string map_path(const MapSyntax& syntax, const Source& source);

/// Reports the statement's errors and abandons it.
DeclaredMap build_map(const MapSyntax& syntax, const Source& source, Constants& constants,
                      Reporter& reporter, const Context& context);

}  // namespace shieldsynth::language

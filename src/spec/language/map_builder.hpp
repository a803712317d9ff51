// From a `map` statement, and the file that it names, to a map.
#pragma once

#include <memory>

#include "value_names.hpp"

namespace shieldsynth::language {

struct DeclaredMap {
  std::shared_ptr<const Map> map;
  ValueNames waypoints;
};

/// The path of the file that a `map` statement of `source` calls `name`.
std::string map_path(Span name, const Source& source);

/// Reports the statement's errors and abandons it.
DeclaredMap build_map(const MapSyntax& syntax, const Source& source, Constants& constants,
                      Reporter& reporter, const Context& context);

}  // namespace shieldsynth::language

// A `map` statement as it is written.
#pragma once

#include <optional>
#include <vector>

#include "expression.hpp"

namespace shieldsynth::language {

/// Legs from each of some waypoints to each of some others.
struct LegSyntax {
  Span mark;
  std::vector<Expression> from;
  std::vector<Expression> to;
};

struct ZoneSyntax {
  Span name;
  std::vector<Expression> waypoints;
};

struct MapSyntax {
  Span name;
  std::vector<Span> files;
  std::vector<Expression> waypoints;
  std::vector<LegSyntax> legs;
  std::vector<ZoneSyntax> zones;
};

}  // namespace shieldsynth::language

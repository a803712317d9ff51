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
  std::optional<Expression> length;
};

struct ZoneSyntax {
  Span name;
  std::vector<Expression> waypoints;
  std::optional<Expression> radius;  ///< Of circles around the waypoints.
};

struct KeepSyntax {
  Span side;  ///< `in` or `out`.
  std::vector<Span> zones;
};

struct MapSyntax {
  Span name;
  std::vector<Span> files;
  std::vector<Expression> waypoints;
  std::vector<LegSyntax> legs;
  std::vector<ZoneSyntax> zones;
  std::vector<KeepSyntax> keeps;
};

}  // namespace shieldsynth::language

// What a map's coordinates lie on, and what a metre is there.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "shieldsynth/signals/map.hpp"

namespace shieldsynth {

/// On the earth a longitude may pass 180, so that a line across the antimeridian has no jump.
struct Surface {
  enum class Kind : std::uint8_t {
    earth,     ///< Longitude and latitude on the WGS 84 ellipsoid.
    mercator,  ///< The plane of web maps, whose scale grows towards the poles.
    plane,     ///< In metres.
  };

  Kind kind = Kind::earth;
  /// How far apart two points may be and count as one place: about a metre.
  double snap = 1e-5;
  int epsg = 0;  ///< The code of a plane's projection, if one is given.

  /// The shortest way over the ground.
  [[nodiscard]] double metres(Point a, Point b) const;
  [[nodiscard]] double metres(std::span<const Point> line) const;
  /// The same place as `point`, with the longitude that is nearest to that of `other`.
  [[nodiscard]] Point beside(Point point, Point other) const;
  [[nodiscard]] bool is_one_place(Point a, Point b) const;
  /// Corners that enclose the circle, with a centimetre to spare for a radius of up to 30 km.
  /// Nothing if it holds a pole.
  [[nodiscard]] std::optional<std::vector<Point>> circle(Point centre, double radius) const;
};

/// Makes each stretch of a line on the earth go the short way round.
void unroll(std::vector<Point>& line);

[[nodiscard]] bool is_on_earth(Point point);

}  // namespace shieldsynth

// Polygons with holes, in the plane of longitude and latitude as RFC 7946 has it.
#pragma once

#include <vector>

#include "shieldsynth/signals/signal.hpp"

namespace shieldsynth {

/// All borders, those of holes too, belong to the polygon. Each test is linear in its corners.
class Polygon {
 public:
  using Ring = std::vector<Point>;

  /// The first ring is the outline and the others are holes. A ring need not repeat its start.
  explicit Polygon(std::vector<Ring> rings);

  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }
  [[nodiscard]] bool contains(Point point) const;
  /// True if some point of the straight line from `a` to `b` is in the polygon.
  [[nodiscard]] bool meets(Point a, Point b) const;

 private:
  [[nodiscard]] bool is_near(Point a, Point b) const;
  [[nodiscard]] bool border_meets(Point a, Point b) const;

  std::vector<Ring> rings_;
  Point least_;
  Point greatest_;
};

}  // namespace shieldsynth

// Polygons with holes, whose edges are straight in the plane of the coordinates.
#pragma once

#include <cstdint>
#include <vector>

#include "box_tree.hpp"

namespace shieldsynth {

using Ring = std::vector<Point>;
/// An outline, and then its holes. A ring need not repeat its start.
using Rings = std::vector<Ring>;

/// All borders, those of holes too, belong to the polygon. A test looks at the edges near it.
class Polygon {
 public:
  /// A point that is within `rounding` of a border is on it.
  Polygon(const Rings& rings, double rounding);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] bool contains(Point point) const { return meets(point, point); }
  /// True if some point of the straight line from `a` to `b` is in the polygon.
  [[nodiscard]] bool meets(Point a, Point b) const;
  /// Adds the shares of the way from `a` to `b` at which it may enter or leave the polygon.
  void add_cuts(Point a, Point b, std::vector<double>& cuts) const;

 private:
  struct Edge {
    Point from;
    Point to;
    std::uint32_t ring;
  };

  [[nodiscard]] int side_of(Point a, Point b, Point point) const;
  [[nodiscard]] bool straddle(Point a, Point b, const Edge& edge) const;
  [[nodiscard]] bool encloses(Point point) const;

  double rounding_;
  Box box_;
  std::vector<Edge> edges_;
  BoxTree tree_;
};

}  // namespace shieldsynth

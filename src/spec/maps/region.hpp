// The ground that a zone covers: a union of polygons.
#pragma once

#include <span>
#include <vector>

#include "polygon.hpp"
#include "surface.hpp"

namespace shieldsynth {

class Region {
 public:
  Region(std::span<const Rings> shapes, const Surface& surface);

  /// Whatever meets the region meets one of these.
  [[nodiscard]] std::vector<Box> boxes() const;
  [[nodiscard]] bool contains(Point point) const { return meets(point, point); }
  /// True if some point of the line is in the region.
  [[nodiscard]] bool meets(std::span<const Point> line) const;
  /// True if each point of the line is.
  [[nodiscard]] bool covers(std::span<const Point> line) const;

 private:
  [[nodiscard]] bool meets(Point a, Point b) const;
  template <class Visit>
  bool any_near(Point a, Point b, const Visit& visit) const;

  std::vector<Polygon> polygons_;
  BoxTree tree_;
  std::vector<double> turns_;  ///< What may be added to a longitude without moving it.
};

}  // namespace shieldsynth

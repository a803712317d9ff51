#include "polygon.hpp"

#include <algorithm>
#include <cmath>

namespace shieldsynth {
namespace {

/// Twice the area of the triangle, positive if `point` is left of the line from `a` to `b`.
double signed_area(Point a, Point b, Point point) {
  return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

}  // namespace

Polygon::Polygon(const Rings& rings, double rounding)
    : rounding_(rounding), box_(Box::around(rings.at(0)).widened(rounding)) {
  std::vector<Box> boxes;
  for (std::uint32_t ring = 0; ring < rings.size(); ++ring) {
    Point last = rings[ring].back();
    for (const Point corner : rings[ring]) {
      edges_.push_back({last, corner, ring});
      boxes.push_back(Box::around(last, corner).widened(rounding));
      last = corner;
    }
  }
  tree_ = BoxTree(boxes);
}

/// 1 if `point` is left of the line from `a` to `b`, -1 if it is right of it, 0 if it is on it.
int Polygon::side_of(Point a, Point b, Point point) const {
  const double area = signed_area(a, b, point);
  if (std::abs(area) <= rounding_ * (std::abs(b.x - a.x) + std::abs(b.y - a.y))) return 0;
  return area > 0 ? 1 : -1;
}

/// Two stretches whose boxes meet have a point in common just if this holds.
bool Polygon::straddle(Point a, Point b, const Edge& edge) const {
  return side_of(a, b, edge.from) * side_of(a, b, edge.to) <= 0 &&
         side_of(edge.from, edge.to, a) * side_of(edge.from, edge.to, b) <= 0;
}

/// Counts the edges that a ray to the east crosses. Either answer may come for a point on one.
bool Polygon::encloses(Point point) const {
  std::vector<std::uint32_t> crossed;
  tree_.each({point, {box_.greatest.x, point.y}}, [&](std::size_t number) {
    const auto& [a, b, ring] = edges_[number];
    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
      crossed.push_back(ring);
    }
  });
  // With one more for the outline, each ring must be crossed an even number of times.
  crossed.push_back(0);
  std::ranges::sort(crossed);
  for (std::size_t at = 0; at < crossed.size(); at += 2) {
    if (at + 1 == crossed.size() || crossed[at] != crossed[at + 1]) return false;
  }
  return true;
}

bool Polygon::meets(Point a, Point b) const {
  const Box box = Box::around(a, b);
  if (!box.meets(box_)) return false;
  return tree_.any(box, [&](std::size_t edge) { return straddle(a, b, edges_[edge]); }) ||
         encloses(a);
}

void Polygon::add_cuts(Point a, Point b, std::vector<double>& cuts) const {
  const Point step{b.x - a.x, b.y - a.y};
  const double square = step.x * step.x + step.y * step.y;
  if (square == 0) return;
  const auto cut = [&](double share) { cuts.push_back(std::clamp(share, 0.0, 1.0)); };
  tree_.each(Box::around(a, b), [&](std::size_t number) {
    const Edge& edge = edges_[number];
    if (!straddle(a, b, edge)) return;
    // The ends matter where the edge runs along the way.
    for (const Point end : {edge.from, edge.to}) {
      cut(((end.x - a.x) * step.x + (end.y - a.y) * step.y) / square);
    }
    const double before = signed_area(edge.from, edge.to, a);
    const double after = signed_area(edge.from, edge.to, b);
    if (before != after) cut(before / (before - after));
  });
}

}  // namespace shieldsynth

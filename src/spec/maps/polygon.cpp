#include "polygon.hpp"

#include <algorithm>
#include <cmath>

namespace shieldsynth {
namespace {

/// In degrees, about a tenth of a millimetre: a point that is on a border in decimal digits may be
/// this far from it in binary ones.
constexpr double kRounding = 1e-9;

/// 1 if `point` is left of the line from `a` to `b`, -1 if it is right of it, 0 if it is on it.
int side_of(Point a, Point b, Point point) {
  const double area = (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
  if (std::abs(area) <= kRounding * (std::abs(b.x - a.x) + std::abs(b.y - a.y))) return 0;
  return area > 0 ? 1 : -1;
}

bool boxes_meet(Point a, Point b, Point c, Point d) {
  const auto spans_meet = [](double p, double q, double r, double s) {
    return std::min(p, q) <= std::max(r, s) + kRounding &&
           std::min(r, s) <= std::max(p, q) + kRounding;
  };
  return spans_meet(a.x, b.x, c.x, d.x) && spans_meet(a.y, b.y, c.y, d.y);
}

bool segments_meet(Point a, Point b, Point c, Point d) {
  return boxes_meet(a, b, c, d) && side_of(a, b, c) * side_of(a, b, d) <= 0 &&
         side_of(c, d, a) * side_of(c, d, b) <= 0;
}

/// Counts the edges that a ray to the east crosses. Either answer may come for a point on one.
bool encloses(const Polygon::Ring& ring, Point point) {
  bool inside = false;
  Point a = ring.back();
  for (const Point b : ring) {
    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
      inside = !inside;
    }
    a = b;
  }
  return inside;
}

}  // namespace

Polygon::Polygon(std::vector<Ring> rings)
    : rings_(std::move(rings)), least_(rings_.at(0).at(0)), greatest_(least_) {
  for (const Point corner : rings_[0]) {
    least_ = {std::min(least_.x, corner.x), std::min(least_.y, corner.y)};
    greatest_ = {std::max(greatest_.x, corner.x), std::max(greatest_.y, corner.y)};
  }
}

bool Polygon::is_near(Point a, Point b) const { return boxes_meet(a, b, least_, greatest_); }

bool Polygon::border_meets(Point a, Point b) const {
  for (const Ring& ring : rings_) {
    Point last = ring.back();
    for (const Point corner : ring) {
      if (segments_meet(a, b, last, corner)) return true;
      last = corner;
    }
  }
  return false;
}

bool Polygon::contains(Point point) const { return meets(point, point); }

bool Polygon::meets(Point a, Point b) const {
  if (!is_near(a, b)) return false;
  if (border_meets(a, b)) return true;
  const auto holds_start = [&](const Ring& ring) { return encloses(ring, a); };
  return holds_start(rings_[0]) && std::none_of(rings_.begin() + 1, rings_.end(), holds_start);
}

}  // namespace shieldsynth

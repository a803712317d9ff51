#include "region.hpp"

#include <algorithm>

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {

Region::Region(std::span<const Rings> shapes, const Surface& surface)
    : turns_(surface.kind == Surface::Kind::earth ? std::vector{0.0, -360.0, 360.0}
                                                  : std::vector{0.0}) {
  // About a tenth of a millimetre: a point that is on a border in decimal digits may be this far
  // from it in binary ones.
  const double rounding = surface.snap * 1e-4;
  std::vector<Box> own;
  own.reserve(shapes.size());
  for (const Rings& rings : shapes) own.push_back(polygons_.emplace_back(rings, rounding).box());
  tree_ = BoxTree(own);
}

std::vector<Box> Region::boxes() const {
  std::vector<Box> all;
  for (const Polygon& polygon : polygons_) {
    const auto [least, greatest] = polygon.box();
    for (const double turn : turns_) {
      all.push_back({{least.x + turn, least.y}, {greatest.x + turn, greatest.y}});
    }
  }
  return all;
}

/// Calls `visit` with each polygon near the stretch and the stretch's ends as that sees them.
template <class Visit>
bool Region::any_near(Point a, Point b, const Visit& visit) const {
  return std::ranges::any_of(turns_, [&](double turn) {
    const Point from{a.x + turn, a.y};
    const Point to{b.x + turn, b.y};
    return tree_.any(Box::around(from, to),
                     [&](std::size_t number) { return visit(polygons_[number], from, to); });
  });
}

bool Region::meets(Point a, Point b) const {
  return any_near(
      a, b, [](const Polygon& polygon, Point from, Point to) { return polygon.meets(from, to); });
}

bool Region::meets(std::span<const Point> line) const {
  for (std::size_t end = 1; end < line.size(); ++end) {
    if (meets(line[end - 1], line[end])) return true;
  }
  return false;
}

/// Between two cuts a stretch is all inside or all outside, so its middle tells.
bool Region::covers(std::span<const Point> line) const {
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Point a = line[end - 1];
    const Point b = line[end];
    std::vector<double> cuts{0, 1};
    any_near(a, b, [&](const Polygon& polygon, Point from, Point to) {
      polygon.add_cuts(from, to, cuts);
      return false;
    });
    sort_unique(cuts);
    for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
      const double share = (cuts[cut - 1] + cuts[cut]) / 2;
      if (!contains({a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)})) return false;
    }
  }
  return true;
}

}  // namespace shieldsynth

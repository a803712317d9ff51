#include "surface.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <GeographicLib/Geodesic.hpp>

namespace shieldsynth {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
constexpr double kMercatorRadius = 6'378'137;

Point from_mercator(Point point) {
  return {point.x / kMercatorRadius / kDegree,
          std::atan(std::sinh(point.y / kMercatorRadius)) / kDegree};
}

Point to_mercator(Point point) {
  return {point.x * kDegree * kMercatorRadius,
          std::asinh(std::tan(point.y * kDegree)) * kMercatorRadius};
}

}  // namespace

double Surface::metres(Point a, Point b) const {
  if (kind == Kind::plane) return std::hypot(a.x - b.x, a.y - b.y);
  if (kind == Kind::mercator) return Surface().metres(from_mercator(a), from_mercator(b));
  double distance = 0;
  GeographicLib::Geodesic::WGS84().Inverse(a.y, a.x, b.y, b.x, distance);
  return distance;
}

double Surface::metres(std::span<const Point> line) const {
  double sum = 0;
  for (std::size_t end = 1; end < line.size(); ++end) sum += metres(line[end - 1], line[end]);
  return sum;
}

Point Surface::beside(Point point, Point other) const {
  if (kind == Kind::earth && std::abs(other.x - point.x) > 180) {
    point.x += 360 * std::round((other.x - point.x) / 360);
  }
  return point;
}

bool Surface::is_one_place(Point a, Point b) const {
  return std::hypot(beside(a, b).x - b.x, a.y - b.y) <= snap;
}

std::optional<std::vector<Point>> Surface::circle(Point centre, double radius) const {
  if (kind == Kind::mercator) {
    std::optional<std::vector<Point>> ring = Surface().circle(from_mercator(centre), radius);
    if (ring) std::ranges::transform(*ring, ring->begin(), to_mercator);
    return ring;
  }
  constexpr double kSpare = 0.01;
  const double needed = std::numbers::pi / std::acos(radius / (radius + kSpare));
  const auto corners = static_cast<int>(std::clamp(std::ceil(needed), 32.0, 4096.0));
  const double reach = radius / std::cos(std::numbers::pi / corners);
  if (kind == Kind::earth && metres(centre, {centre.x, std::copysign(90, centre.y)}) <= reach) {
    return std::nullopt;
  }
  std::vector<Point> ring;
  for (int index = 0; index < corners; ++index) {
    const double bearing = 360.0 * index / corners;
    Point corner{centre.x + reach * std::sin(bearing * kDegree),
                 centre.y + reach * std::cos(bearing * kDegree)};
    if (kind == Kind::earth) {
      GeographicLib::Geodesic::WGS84().Direct(centre.y, centre.x, bearing, reach, corner.y,
                                              corner.x);
    }
    ring.push_back(beside(corner, centre));
  }
  return ring;
}

void unroll(std::vector<Point>& line) {
  for (std::size_t end = 1; end < line.size(); ++end) {
    line[end] = Surface().beside(line[end], line[end - 1]);
  }
}

bool is_on_earth(Point point) { return std::abs(point.x) <= 360 && std::abs(point.y) <= 90; }

}  // namespace shieldsynth

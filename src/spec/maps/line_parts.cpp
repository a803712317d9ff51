#include "line_parts.hpp"

#include <algorithm>
#include <cstdint>

#include "spots.hpp"

namespace shieldsynth {
namespace {

constexpr std::uint32_t kLooseEnd = ~0U;

/// Part `p` starts at end `2p` and stops at end `2p + 1`. Gives the end that each is joined to.
std::vector<std::uint32_t> partners_of_ends(const GeoFeature& feature, const Surface& surface,
                                            const std::function<bool(Point)>& may_join) {
  Spots spots(surface);
  std::vector<std::vector<std::uint32_t>> meetings;
  for (std::uint32_t end = 0; end < 2 * feature.lines.size(); ++end) {
    const GeoLine& part = feature.lines[end / 2];
    const Point point = (end % 2 == 0 ? part.front() : part.back()).point;
    if (!may_join(point)) continue;
    if (const std::vector<std::uint32_t> known = spots.at(point); !known.empty()) {
      meetings[known[0]].push_back(end);
    } else {
      spots.add(point, static_cast<std::uint32_t>(meetings.size()));
      meetings.push_back({end});
    }
  }
  std::vector<std::uint32_t> partners(2 * feature.lines.size(), kLooseEnd);
  for (const std::vector<std::uint32_t>& ends : meetings) {
    if (ends.size() != 2 || (feature.way != Way::both && ends[0] % 2 == ends[1] % 2)) continue;
    partners[ends[0]] = ends[1];
    partners[ends[1]] = ends[0];
  }
  return partners;
}

}  // namespace

std::vector<GeoLine> joined_parts(const GeoFeature& feature, const Surface& surface,
                                  const std::function<bool(Point)>& may_join) {
  if (feature.lines.size() < 2) return feature.lines;
  const std::vector<std::uint32_t> partners = partners_of_ends(feature, surface, may_join);
  std::vector<bool> taken(feature.lines.size());
  std::vector<GeoLine> lines;
  const auto follow = [&](std::uint32_t end) {
    if (taken[end / 2]) return;
    GeoLine& line = lines.emplace_back();
    for (; end != kLooseEnd && !taken[end / 2]; end = partners[end ^ 1U]) {
      taken[end / 2] = true;
      GeoLine part = feature.lines[end / 2];
      if (end % 2 == 1) std::ranges::reverse(part);
      const Point first = part[0].point;
      const double turns = line.empty() ? 0 : surface.beside(first, line.back().point).x - first.x;
      for (GeoPosition& corner : part) corner.point.x += turns;
      line.insert(line.end(), part.begin(), part.end());
    }
  };
  // Loose starts first, so that no line of one way is turned round. What is left then are rings.
  for (const std::uint32_t side : {0U, 1U}) {
    for (std::uint32_t end = side; end < partners.size(); end += 2) {
      if (partners[end] == kLooseEnd) follow(end);
    }
  }
  for (std::uint32_t end = 0; end < partners.size(); end += 2) follow(end);
  return lines;
}

}  // namespace shieldsynth

// Where a chart's waypoints and legs lie in relation to its zones.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "chart.hpp"
#include "region.hpp"

namespace shieldsynth {

/// A leg that some line draws goes along that line, or along any of several. Another is straight,
/// and has no known path if an end has no position.
class Ground {
 public:
  /// The chart must outlive it, unchanged.
  explicit Ground(const Chart& chart);

  /// Costs little for the waypoints and legs that are far from the area.
  [[nodiscard]] Zone zone_of(const Area& area) const;
  /// The legs that lie wholly in the union of these areas' shapes, sorted.
  [[nodiscard]] std::vector<Leg> legs_within(std::span<const std::size_t> areas) const;
  /// The first course that draws the leg as a line, or null.
  [[nodiscard]] const Course* line_of(Leg leg) const;

 private:
  [[nodiscard]] std::vector<Point> path_of(const Course& course) const;
  [[nodiscard]] std::vector<const Course*> courses_near(const Region& region) const;
  void add_legs(const Course& course, std::vector<Leg>& legs) const;

  const Chart& chart_;
  std::vector<std::pair<Leg, const Course*>> drawn_;  ///< Sorted.
  std::vector<Code> placed_;                          ///< By number in `waypoint_tree_`.
  BoxTree waypoint_tree_;
  std::vector<const Course*> pathed_;  ///< By number in `course_tree_`.
  BoxTree course_tree_;
};

}  // namespace shieldsynth

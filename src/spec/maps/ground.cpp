#include "ground.hpp"

#include <algorithm>
#include <iterator>

#include "shieldsynth/base/lists.hpp"

namespace shieldsynth {
namespace {

std::vector<std::size_t> numbers_near(const BoxTree& tree, const Region& region,
                                      const Context& context) {
  std::vector<std::size_t> numbers;
  std::size_t distinct = 1024;
  for (const Box& box : region.boxes()) {
    context.check();
    tree.each(box, [&](std::size_t number) { numbers.push_back(number); });
    if (numbers.size() < 4 * distinct) continue;
    sort_unique(numbers);
    distinct = std::max(distinct, numbers.size());
  }
  sort_unique(numbers);
  return numbers;
}

}  // namespace

Ground::Ground(const Chart& chart) : chart_(chart) {
  if (std::ranges::all_of(chart.areas(), [](const Area& area) { return area.shapes.empty(); })) {
    return;
  }
  std::vector<Box> boxes;
  for (Code code = 0; code < chart.waypoints().size(); ++code) {
    if (const std::optional<Point>& position = chart.waypoints()[code].position) {
      placed_.push_back(code);
      boxes.push_back({*position, *position});
    }
  }
  waypoint_tree_ = BoxTree(boxes);
  boxes.clear();
  chart.context().reserve(chart.courses().size() * 4 * sizeof(Box));
  for (const Course& course : chart.courses()) {
    const std::vector<Point> path = path_of(course);
    if (path.empty()) continue;
    pathed_.push_back(&course);
    boxes.push_back(Box::around(path));
    if (course.line == Course::kNoLine) continue;
    drawn_.emplace_back(course.leg, &course);
    if (course.both_ways) drawn_.emplace_back(Leg{course.leg.to, course.leg.from}, &course);
  }
  course_tree_ = BoxTree(boxes);
  std::ranges::sort(drawn_);
}

std::vector<Point> Ground::path_of(const Course& course) const {
  if (course.line != Course::kNoLine) return chart_.lines()[course.line].points;
  const std::optional<Point>& from = chart_.waypoints()[course.leg.from].position;
  const std::optional<Point>& to = chart_.waypoints()[course.leg.to].position;
  if (!from || !to) return {};
  return {*from, chart_.surface().beside(*to, *from)};
}

std::vector<const Course*> Ground::courses_near(const Region& region) const {
  std::vector<const Course*> courses;
  for (const std::size_t number : numbers_near(course_tree_, region, chart_.context())) {
    courses.push_back(pathed_[number]);
  }
  return courses;
}

const Course* Ground::line_of(Leg leg) const {
  const auto found =
      std::ranges::lower_bound(drawn_, leg, {}, &std::pair<Leg, const Course*>::first);
  if (found == drawn_.end() || found->first != leg) return nullptr;
  return found->second;
}

/// Adds the legs that go along the course's path.
void Ground::add_legs(const Course& course, std::vector<Leg>& legs) const {
  const auto add = [&](Leg leg) {
    if (course.line != Course::kNoLine || line_of(leg) == nullptr) legs.push_back(leg);
  };
  add(course.leg);
  if (course.both_ways) add({course.leg.to, course.leg.from});
}

Zone Ground::zone_of(const Area& area) const {
  Zone zone{.name = area.name, .waypoints = area.listed, .keep = area.keep};
  for (const Rings& rings : area.shapes)
    zone.rings.insert(zone.rings.end(), rings.begin(), rings.end());
  const Region region(area.shapes, chart_.surface());
  for (const std::size_t number : numbers_near(waypoint_tree_, region, chart_.context())) {
    chart_.context().check();
    const Code code = placed_[number];
    if (region.contains(chart_.waypoints()[code].position.value())) zone.waypoints.push_back(code);
  }
  sort_unique(zone.waypoints);
  for (const Course* course : courses_near(region)) {
    chart_.context().check();
    const bool starts_in = std::ranges::binary_search(zone.waypoints, course->leg.from);
    if (starts_in != std::ranges::binary_search(zone.waypoints, course->leg.to)) continue;
    if (starts_in && !region.covers(path_of(*course))) add_legs(*course, zone.excursions);
    if (!starts_in && region.meets(path_of(*course))) add_legs(*course, zone.crossings);
  }
  sort_unique(zone.crossings);
  sort_unique(zone.excursions);
  return zone;
}

std::vector<Leg> Ground::legs_within(std::span<const std::size_t> areas) const {
  std::vector<Rings> shapes;
  for (const std::size_t area : areas) {
    std::ranges::copy(chart_.areas()[area].shapes, std::back_inserter(shapes));
  }
  const Region region(shapes, chart_.surface());
  std::vector<Leg> inside;
  std::vector<Leg> leaving;
  for (const Course* course : courses_near(region)) {
    chart_.context().check();
    add_legs(*course, region.covers(path_of(*course)) ? inside : leaving);
  }
  sort_unique(inside);
  sort_unique(leaving);
  std::erase_if(inside, [&](Leg leg) { return std::ranges::binary_search(leaving, leg); });
  return inside;
}

}  // namespace shieldsynth

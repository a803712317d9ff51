#include "chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "shieldsynth/base/name_key.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kMostMapWarnings = 50;

}  // namespace

void Origin::fail(const std::string& message) const {
  throw Error(Status::error, message, locate());
}

void Origin::refuse(std::string_view what, std::size_t limit) const {
  throw Error(Status::limit, fmt::format("there are more {} than the limit of {}", what, limit),
              locate());
}

void Origin::check_nesting(int depth) const {
  if (depth <= kMaxMapNesting) return;
  throw Error(Status::limit,
              fmt::format("the nesting is deeper than the limit of {}", kMaxMapNesting), locate());
}

Chart::Chart(MapUses uses, Context context, Diagnostics& warnings)
    : uses_(std::move(uses)), context_(std::move(context)), warnings_(warnings) {}

void Chart::lay_on(const Surface& surface, const Origin& origin) {
  if (surface_ && (surface_->kind != surface.kind || surface_->epsg != surface.epsg)) {
    origin.fail(
        "this file's coordinates are of another system than those before it; save all the files "
        "in longitude and latitude");
  }
  if (!surface_ || surface_->snap < surface.snap) surface_ = surface;
}

std::optional<Code> Chart::find_waypoint(std::string_view name) const {
  const auto found = codes_.find(name_key(name));
  return found == codes_.end() ? std::nullopt : std::optional(found->second);
}

Code Chart::add_waypoint(Waypoint waypoint, const Origin& origin) {
  const auto [entry, added] =
      codes_.emplace(name_key(waypoint.name), static_cast<Code>(waypoints_.size()));
  if (added) {
    if (waypoints_.size() == kMaxWaypoints) origin.refuse("waypoints", kMaxWaypoints);
    waypoints_.push_back(std::move(waypoint));
  } else if (Waypoint& known = waypoints_[entry->second]; !known.position) {
    known.position = waypoint.position;
    known.altitude = waypoint.altitude;
  } else if (waypoint.position && !surface().is_one_place(*known.position, *waypoint.position)) {
    origin.fail(fmt::format("an earlier file has the waypoint {} in another place, at [{}, {}]",
                            in_quotes(known.name), known.position->x, known.position->y));
  }
  return entry->second;
}

void Chart::reorder(const std::vector<std::string>& names) {
  std::vector<Waypoint> ordered;
  std::vector<Code> code_of(waypoints_.size());
  for (const std::string& name : names) {
    const auto code = static_cast<Code>(ordered.size());
    const auto [entry, added] = codes_.emplace(name_key(name), code);
    ordered.push_back(added ? Waypoint{} : waypoints_[entry->second]);
    ordered.back().name = name;
    if (!added) code_of[std::exchange(entry->second, code)] = code;
  }
  waypoints_ = std::move(ordered);
  for (Course& course : courses_) course.leg = {code_of[course.leg.from], code_of[course.leg.to]};
}

void Chart::add_course(Course course, const Origin& origin) {
  legs_ += course.both_ways ? 2 : 1;
  if (legs_ > kMaxLegs) origin.refuse("legs", kMaxLegs);
  if (course.leg.from != course.leg.to) courses_.push_back(course);
}

void Chart::add_line(Leg leg, Way way, Drawn line, std::optional<double> metres) {
  std::vector<Point>& points = line.points;
  points.front() = surface().beside(waypoints_[leg.from].position.value(), points.front());
  points.back() = surface().beside(waypoints_[leg.to].position.value(), points.back());
  if (way == Way::backward) {
    std::swap(leg.from, leg.to);
    std::ranges::reverse(points);
  }
  const double turns = surface().beside(points[0], {}).x - points[0].x;
  for (Point& point : points) point.x += turns;
  add_course({leg, way == Way::both, Authority::line, static_cast<std::uint32_t>(lines_.size()),
              metres ? *metres : surface().metres(points)},
             line.origin);
  lines_.push_back(std::move(line));
}

std::optional<std::size_t> Chart::find_area(std::string_view name) const {
  const auto found = area_numbers_.find(name_key(name));
  return found == area_numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Chart::add_area(const std::string& name, const Origin& origin) {
  const auto [entry, added] = area_numbers_.emplace(name_key(name), areas_.size());
  if (added) areas_.push_back({name, origin});
  if (areas_.size() > kMaxZones) origin.refuse("zones", kMaxZones);
  return entry->second;
}

void Chart::add_shape(std::size_t area, Rings rings, const Origin& origin) {
  context_.check();
  for (const Ring& ring : rings) corners_ += ring.size();
  if (corners_ > kMaxZoneCorners) origin.refuse("corners of zones", kMaxZoneCorners);
  areas_[area].shapes.push_back(std::move(rings));
}

void Chart::add_circle(std::size_t area, Point centre, double radius, const Origin& origin) {
  if (!(radius > 0 && radius <= kMaxRadiusMetres)) {
    origin.fail(fmt::format("a radius must be more than 0 and at most {} metres, not {}",
                            kMaxRadiusMetres, radius));
  }
  std::optional<Ring> ring = surface().circle(centre, radius);
  if (!ring) origin.fail("this circle holds a pole of the earth, which a zone cannot");
  add_shape(area, {std::move(*ring)}, origin);
}

void Chart::list_in(std::size_t area, std::vector<Code> waypoints) {
  areas_[area].listed = std::move(waypoints);
}

void Chart::keep(Keep keep, const std::vector<std::size_t>& areas, const Origin& origin) {
  for (const std::size_t number : areas) {
    Area& area = areas_[number];
    if (area.keep != Keep::neither && area.keep != keep) {
      origin.fail(
          fmt::format("the zone {} cannot be both kept in and kept out", in_quotes(area.name)));
    }
    area.keep = keep;
  }
  if (keep == Keep::in) fences_.push_back(areas);
}

void Chart::warn(const Origin& origin, std::string message) {
  warn(warned_ < kMostMapWarnings ? origin.locate() : Location(), std::move(message));
}

void Chart::warn(Location where, std::string message) {
  if (++warned_ > kMostMapWarnings) return;
  warnings_.push_back({Severity::warning, std::move(where), std::move(message)});
}

void Chart::end_warnings(const Origin& origin) {
  if (warned_ <= kMostMapWarnings) return;
  warnings_.push_back(
      {Severity::note, origin.locate(),
       fmt::format("{} more warnings of this map are left out", warned_ - kMostMapWarnings)});
}

}  // namespace shieldsynth

// What the files and the block of one `map` statement say, gathered before anything is measured.
// The readers add to a chart, and `finished_map` makes a map of it.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "conventions.hpp"
#include "polygon.hpp"
#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"
#include "surface.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxWaypoints = 65'536;
inline constexpr std::size_t kMaxLegs = 4'000'000;  ///< A leg both ways counts twice.
inline constexpr std::size_t kMaxZones = 65'536;
inline constexpr std::size_t kMaxZoneCorners = 4'000'000;
inline constexpr std::int64_t kMaxLegMetres = 1'000'000'000;
inline constexpr std::int64_t kMaxRadiusMetres = 1'000'000;
inline constexpr int kMaxMapNesting = 64;

/// A place in a source that outlives it. Unlike a `Location`, it costs nothing until it is shown.
struct Origin {
  const Source* source = nullptr;
  std::size_t offset = 0;

  [[nodiscard]] Location locate() const { return source->locate(offset); }
  [[noreturn]] void fail(const std::string& message) const;
  /// Throws `Status::limit`, for too many of `what`.
  [[noreturn]] void refuse(std::string_view what, std::size_t limit) const;
  void check_nesting(int depth) const;
};

/// What the rules ask of maps. A file need not be sure of what nothing depends on.
struct MapUses {
  bool metres = false;
  std::set<std::string> crossed;  ///< The `name_key` of each zone that stands after `crosses`.
};

struct Waypoint {
  std::string name;
  std::optional<Point> position;
  double altitude = 0;
};

/// The line along which a leg is drawn, from the position of one end to that of the other.
struct Drawn {
  std::vector<Point> points;
  Origin origin;
  bool of_mission = false;  ///< Then its course's `leg` is in the flying order.
};

/// Of the lengths that one leg is given, those of the last of these kinds count.
enum class Authority : std::uint8_t { none, line, table, block };

/// One mention of a leg.
struct Course {
  static constexpr std::uint32_t kNoLine = ~0U;

  Leg leg;
  bool both_ways = true;
  Authority authority = Authority::none;
  std::uint32_t line = kNoLine;  ///< Among the chart's `lines`.
  double metres = 0;             ///< Unless the authority is `none`.
};

/// A zone: either shapes, or a list of waypoints.
struct Area {
  std::string name;
  Origin origin;
  std::vector<Rings> shapes;
  std::vector<Code> listed;
  Keep keep = Keep::neither;
};

/// Names that have one `name_key` are one name, spelt as it was first given.
class Chart {
 public:
  Chart(MapUses uses, Context context, Diagnostics& warnings);

  [[nodiscard]] const MapUses& uses() const { return uses_; }
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] Surface surface() const { return surface_.value_or(Surface()); }
  [[nodiscard]] const std::vector<Waypoint>& waypoints() const { return waypoints_; }
  [[nodiscard]] const std::vector<Course>& courses() const { return courses_; }
  [[nodiscard]] const std::vector<Drawn>& lines() const { return lines_; }
  [[nodiscard]] const std::vector<Area>& areas() const { return areas_; }
  /// Each is a list of areas in whose union a vehicle must stay.
  [[nodiscard]] const std::vector<std::vector<std::size_t>>& fences() const { return fences_; }

  /// Comes before a file's positions. Throws if another file's lie on another surface.
  void lay_on(const Surface& surface, const Origin& origin);

  [[nodiscard]] std::optional<Code> find_waypoint(std::string_view name) const;
  /// Adds it if it is new. Throws if it is known to lie elsewhere.
  Code add_waypoint(Waypoint waypoint, const Origin& origin);
  /// Gives the waypoints the order and the spelling of `names`, which holds them all.
  void reorder(const std::vector<std::string>& names);

  void add_course(Course course, const Origin& origin);
  /// Adds a leg along `line`, which is as long as that unless `metres` says otherwise.
  void add_line(Leg leg, Way way, Drawn line, std::optional<double> metres = std::nullopt);

  [[nodiscard]] std::optional<std::size_t> find_area(std::string_view name) const;
  /// Adds it if it is new.
  std::size_t add_area(const std::string& name, const Origin& origin);
  void add_shape(std::size_t area, Rings rings, const Origin& origin);
  void add_circle(std::size_t area, Point centre, double radius, const Origin& origin);
  void list_in(std::size_t area, std::vector<Code> waypoints);
  /// With `Keep::in`, the areas make one fence.
  void keep(Keep keep, const std::vector<std::size_t>& areas, const Origin& origin);

  /// Past a few dozen, warnings are only counted, and `end_warnings` says how many there were.
  void warn(const Origin& origin, std::string message);
  void warn(Location where, std::string message);
  void end_warnings(const Origin& origin);

 private:
  MapUses uses_;
  Context context_;
  Diagnostics& warnings_;
  std::size_t warned_ = 0;
  std::optional<Surface> surface_;
  std::vector<Waypoint> waypoints_;
  std::unordered_map<std::string, Code> codes_;
  std::vector<Course> courses_;
  std::size_t legs_ = 0;
  std::vector<Drawn> lines_;
  std::vector<Area> areas_;
  std::unordered_map<std::string, std::size_t> area_numbers_;
  std::size_t corners_ = 0;
  std::vector<std::vector<std::size_t>> fences_;
};

}  // namespace shieldsynth

// A mission as an autopilot gets it, whichever file it came in, and the legs that it flies.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "chart.hpp"

namespace shieldsynth {

inline constexpr std::size_t kMaxMissionItems = 65'535;  ///< MAVLink counts them in 16 bits.

struct MissionItem {
  Origin origin;
  std::size_t number = 0;  ///< As the ground station shows it.
  double id = 0;           ///< What a jump calls it.
  int command = 0;
  int frame = 0;
  /// The last three are latitude, longitude and altitude. One that is not given is 0.
  std::array<double, 7> parameters{};
};

struct Mission {
  Origin origin;
  std::optional<Point> home;
  std::vector<MissionItem> items;

  void add(const MissionItem& item);
};

/// Adds `home`, a waypoint for each item that flies somewhere, and the legs between them. Throws
/// at the first item whose path the file does not tell.
void add_mission(const Mission& mission, Chart& chart);

/// Throws unless these are degrees on the earth.
Point mission_position(double latitude, double longitude, const Origin& origin);

/// These take the first name of the form `fence_N` or `rally_N` that is free.
class MissionExtras {
 public:
  explicit MissionExtras(Chart& chart) : chart_(chart) {}

  void add_fence(Ring ring, Keep keep, const Origin& origin);
  void add_fence(Point centre, double radius, Keep keep, const Origin& origin);
  void add_rally_point(Point position, const Origin& origin);

 private:
  std::size_t new_fence(Keep keep, const Origin& origin);

  Chart& chart_;
  std::size_t fences_ = 0;
  std::size_t rally_points_ = 0;
};

}  // namespace shieldsynth

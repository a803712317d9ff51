// What each MAVLink mission command does to the path. The numbers are those of MAV_CMD in the
// message sets `common` and `ardupilotmega` (mavlink.io).
#pragma once

#include <cstdint>
#include <string>

namespace shieldsynth {

enum class CommandRole : std::uint8_t {
  unknown,   ///< The file does not tell where the vehicle goes.
  none,      ///< It does not move the vehicle.
  place,     ///< Flies to its position, or acts where the vehicle is if it has none.
  returns,   ///< Flies home.
  set_home,  ///< Moves what `returns` flies to.
  jump,
  tag,
  jump_to_tag,
};

inline constexpr int kWaypointCommand = 16;
inline constexpr int kLoiterToAltitudeCommand = 31;
inline constexpr int kLandCommand = 21;
inline constexpr int kLandStartCommand = 189;

CommandRole role_of_command(int command);

/// The command's number, with its name if it is one whose path is known to be unknown.
std::string command_text(int command);

/// Which parameter, from 0, holds the radius of the circle that the command flies; or -1.
int radius_parameter(int command);

}  // namespace shieldsynth

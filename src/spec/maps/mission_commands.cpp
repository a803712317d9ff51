#include "mission_commands.hpp"

#include <fmt/format.h>

#include <array>
#include <string_view>
#include <utility>

namespace shieldsynth {
namespace {

struct CommandRange {
  int first;
  int last;
  CommandRole role;
};

constexpr std::array<CommandRange, 30> kCommandRanges{{
    {16, 19, CommandRole::place},  // Waypoint and loiters.
    {20, 20, CommandRole::returns},
    {21, 22, CommandRole::place},   // Land and take off.
    {31, 31, CommandRole::place},   // Loiter to an altitude.
    {80, 80, CommandRole::none},    // Region of interest.
    {84, 85, CommandRole::place},   // Take off and land upright.
    {93, 93, CommandRole::none},    // Delay.
    {94, 94, CommandRole::place},   // Put down a payload.
    {112, 115, CommandRole::none},  // Conditions.
    {177, 177, CommandRole::jump},
    {178, 178, CommandRole::none},  // Speed.
    {179, 179, CommandRole::set_home},
    {180, 184, CommandRole::none},  // Parameters, relays and servos.
    {186, 189, CommandRole::none},  // Altitude, actuators, and marks for a return or a landing.
    {193, 198, CommandRole::none},  // Pause, reverse, and regions of interest.
    {200, 212, CommandRole::none},  // Cameras, mounts, the fence's switch, grippers and the like.
    {214, 218, CommandRole::none},  // Triggers, sprayers, messages and switches.
    {220, 220, CommandRole::none},  // A mount's attitude.
    {222, 223, CommandRole::none},  // Limits and the engine.
    {400, 400, CommandRole::none},  // Arming.
    {525, 534, CommandRole::none},  // A camera's settings.
    {600, 600, CommandRole::tag},
    {601, 601, CommandRole::jump_to_tag},
    {1000, 1001, CommandRole::none},    // Gimbals.
    {2000, 2003, CommandRole::none},    // Photographs.
    {2500, 2503, CommandRole::none},    // Video.
    {2510, 2511, CommandRole::none},    // Logging.
    {3000, 3000, CommandRole::none},    // From hovering to flying, or back.
    {4501, 4501, CommandRole::none},    // A gate, which delays the next command.
    {42600, 42600, CommandRole::none},  // A winch.
}};

constexpr std::array<std::pair<int, std::string_view>, 11> kUnknownPaths{{
    {25, "NAV_FOLLOW"},
    {30, "NAV_CONTINUE_AND_CHANGE_ALT"},
    {34, "DO_ORBIT"},
    {36, "NAV_ARC_WAYPOINT"},
    {82, "NAV_SPLINE_WAYPOINT"},
    {83, "NAV_ALTITUDE_WAIT"},
    {92, "NAV_GUIDED_ENABLE"},
    {176, "DO_SET_MODE"},
    {213, "NAV_SET_YAW_SPEED"},
    {42702, "NAV_SCRIPT_TIME"},
    {42703, "NAV_ATTITUDE_TIME"},
}};

}  // namespace

CommandRole role_of_command(int command) {
  for (const CommandRange& range : kCommandRanges) {
    if (command >= range.first && command <= range.last) return range.role;
  }
  return CommandRole::unknown;
}

std::string command_text(int command) {
  for (const auto& [number, name] : kUnknownPaths) {
    if (number == command) return fmt::format("command {} ({})", number, name);
  }
  return fmt::format("command {}", command);
}

int radius_parameter(int command) {
  if (command == kLoiterToAltitudeCommand) return 1;
  return command >= 17 && command <= 19 ? 2 : -1;
}

}  // namespace shieldsynth

#include "mission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "mission_commands.hpp"

namespace shieldsynth {
namespace {

/// Stop 0 is home, and stop `i + 1` is item `i`, if that flies to a place.
class MissionFlyer {
 public:
  MissionFlyer(const Mission& mission, Chart& chart)
      : mission_(mission), items_(mission.items), chart_(chart), places_{mission.home} {}

  void fly() {
    for (std::size_t item = 0; item < items_.size(); ++item) examine(item);
    visits_.resize(items_.size());
    if (mission_.home) follow(0, 0);
    for (std::size_t item = 0; item < items_.size(); ++item) {
      if (roles_[item] == CommandRole::place) follow(item + 1, item + 1);
      if (roles_[item] == CommandRole::returns) follow(0, item + 1);
    }
    place_the_rest();
    add_to_chart();
  }

 private:
  struct Hop {
    std::size_t from;
    std::size_t to;
    std::size_t item;  ///< The one that is flown.
  };

  [[noreturn]] void fail(std::size_t item, const std::string& problem) const {
    items_[item].origin.fail(fmt::format("item {} {}", items_[item].number, problem));
  }

  void examine(std::size_t index) {
    const MissionItem& item = items_[index];
    const CommandRole role = roles_.emplace_back(role_of_command(item.command));
    places_.push_back(role == CommandRole::place ? place_of(index) : std::nullopt);
    by_id_.emplace(item.id, index);
    if (role == CommandRole::tag) by_tag_.emplace(item.parameters[0], index);
    if (role == CommandRole::unknown) {
      fail(index, fmt::format("is {}, whose path the file does not tell; replace it with plain "
                              "waypoints",
                              command_text(item.command)));
    }
    if (role == CommandRole::returns && !mission_.home) {
      fail(index, "returns home, but the file does not say where that is");
    }
    if (role == CommandRole::set_home && std::ranges::any_of(items_, [](const MissionItem& other) {
          return role_of_command(other.command) == CommandRole::returns;
        })) {
      fail(index, "moves the home, so the path of the return is not known");
    }
    // A radius of 1 only tells which way to turn.
    if (const int at = radius_parameter(item.command);
        at >= 0 && std::abs(item.parameters[at]) > 1) {
      chart_.warn(item.origin, fmt::format("item {} circles at {} m; the map has only the centre",
                                           item.number, std::abs(item.parameters[at])));
    }
  }

  [[nodiscard]] std::optional<Point> place_of(std::size_t index) const {
    // MAV_FRAME: those with a latitude and a longitude, and that of items with no position.
    constexpr std::array kGlobalFrames{0, 2, 3, 5, 6, 10, 11};
    const MissionItem& item = items_[index];
    if (std::ranges::find(kGlobalFrames, item.frame) == kGlobalFrames.end()) {
      fail(index, fmt::format("is in frame {}, which has no latitude and longitude", item.frame));
    }
    if (item.parameters[4] == 0 && item.parameters[5] == 0) return std::nullopt;
    return mission_position(item.parameters[4], item.parameters[5], item.origin);
  }

  [[nodiscard]] std::size_t target_of(std::size_t jump) const {
    const bool by_tag = roles_[jump] == CommandRole::jump_to_tag;
    const std::map<double, std::size_t>& targets = by_tag ? by_tag_ : by_id_;
    const auto found = targets.find(items_[jump].parameters[0]);
    if (found != targets.end()) return found->second;
    fail(jump, fmt::format("jumps to {} {}, which the mission does not have",
                           by_tag ? "the tag" : "item", items_[jump].parameters[0]));
  }

  /// Adds a hop from the stop to each that can come next, when the mission goes on at `first`.
  void follow(std::size_t stop, std::size_t first) {
    chart_.context().check();
    ++visit_;
    for (std::vector<std::size_t> pending{first}; !pending.empty();) {
      const std::size_t item = pending.back();
      pending.pop_back();
      if (item == items_.size() || std::exchange(visits_[item], visit_) == visit_) continue;
      const CommandRole role = roles_[item];
      if (role == CommandRole::place || role == CommandRole::returns) {
        hops_.push_back({stop, role == CommandRole::place ? item + 1 : 0, item});
        if (2 * hops_.size() > kMaxLegs) items_[item].origin.refuse("legs", kMaxLegs);
        continue;
      }
      const bool is_jump = role == CommandRole::jump || role == CommandRole::jump_to_tag;
      const double repeats = is_jump ? items_[item].parameters[1] : 0;  // Negative for ever.
      if (repeats >= 0) pending.push_back(item + 1);
      if (repeats != 0) pending.push_back(target_of(item));
    }
  }

  /// An item with no position acts where the vehicle is, which must be one known place.
  void place_the_rest() {
    std::vector<std::vector<std::size_t>> heirs(places_.size());
    std::vector<std::size_t> queue;
    for (const Hop& hop : hops_) {
      if (!places_[hop.to]) heirs[hop.from].push_back(hop.to);
    }
    for (std::size_t stop = 0; stop < places_.size(); ++stop) {
      if (places_[stop]) queue.push_back(stop);
    }
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const Point here = places_[queue[head]].value();
      for (const std::size_t heir : heirs[queue[head]]) {
        if (!places_[heir]) queue.push_back(heir);
        if (!Surface().is_one_place(places_[heir].value_or(here), here)) {
          fail(heir - 1, "has no position, and is reached from two places; give it one");
        }
        places_[heir] = places_[heir].value_or(here);
      }
    }
    for (std::size_t item = 0; item < items_.size(); ++item) {
      if (roles_[item] != CommandRole::place || places_[item + 1]) continue;
      fail(item, "has no position, and the file does not tell where the vehicle is by then");
    }
  }

  void add_to_chart() {
    std::vector<Code> codes(places_.size());
    if (mission_.home) codes[0] = chart_.add_waypoint({"home", mission_.home}, mission_.origin);
    for (std::size_t index = 0; index < items_.size(); ++index) {
      const MissionItem& item = items_[index];
      if (roles_[index] != CommandRole::place) continue;
      codes[index + 1] = chart_.add_waypoint(
          {std::to_string(item.number), places_[index + 1], item.parameters[6]}, item.origin);
    }
    for (const Hop& hop : hops_) {
      std::vector<Point> line{places_[hop.from].value(), places_[hop.to].value()};
      unroll(line);
      chart_.add_line(
          {codes[hop.from], codes[hop.to]}, Way::both,
          {.points = std::move(line), .origin = items_[hop.item].origin, .of_mission = true});
    }
  }

  const Mission& mission_;
  const std::vector<MissionItem>& items_;
  Chart& chart_;
  std::vector<CommandRole> roles_;
  std::vector<std::optional<Point>> places_;  ///< By stop.
  std::map<double, std::size_t> by_id_;
  std::map<double, std::size_t> by_tag_;
  std::vector<Hop> hops_;
  std::vector<std::size_t> visits_;  ///< By item, the last call of `follow` that came by.
  std::size_t visit_ = 0;
};

}  // namespace

void Mission::add(const MissionItem& item) {
  if (items.size() == kMaxMissionItems) item.origin.refuse("items", kMaxMissionItems);
  items.push_back(item);
}

void add_mission(const Mission& mission, Chart& chart) {
  // The home in a file of fences or rally points is only where the ground station stood.
  if (!mission.items.empty()) MissionFlyer(mission, chart).fly();
}

Point mission_position(double latitude, double longitude, const Origin& origin) {
  if (std::abs(latitude) > 90 || std::abs(longitude) > 180) {
    origin.fail(fmt::format("{}, {} is no latitude and longitude in degrees", latitude, longitude));
  }
  return {longitude, latitude};
}

std::size_t MissionExtras::new_fence(Keep keep, const Origin& origin) {
  std::string name;
  do {
    name = fmt::format("fence_{}", ++fences_);
  } while (chart_.find_area(name));
  const std::size_t area = chart_.add_area(name, origin);
  chart_.keep(keep, {area}, origin);
  return area;
}

void MissionExtras::add_fence(Ring ring, Keep keep, const Origin& origin) {
  if (ring.size() < 3) origin.fail("a fence needs three or more corners");
  unroll(ring);
  chart_.add_shape(new_fence(keep, origin), {std::move(ring)}, origin);
}

void MissionExtras::add_fence(Point centre, double radius, Keep keep, const Origin& origin) {
  chart_.add_circle(new_fence(keep, origin), centre, radius, origin);
}

void MissionExtras::add_rally_point(Point position, const Origin& origin) {
  std::string name;
  do {
    name = fmt::format("rally_{}", ++rally_points_);
  } while (chart_.find_waypoint(name));
  chart_.add_waypoint({name, position}, origin);
}

}  // namespace shieldsynth

#include "plan.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "mission.hpp"
#include "mission_commands.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

using PlanJson = nlohmann::json;

double plan_number(const PlanJson& json, const char* what, const Origin& origin) {
  if (!json.is_number()) {
    origin.fail(fmt::format("'{}' needs a number, not {}", what, in_quotes(json.dump())));
  }
  return json.get<double>();
}

int plan_code(const PlanJson& object, const char* key, const Origin& origin) {
  const double number = plan_number(member_of(object, key), key, origin);
  if (number < 0 || number > 65'535 || number != std::floor(number)) {
    origin.fail(fmt::format("'{}' cannot be {}", key, number));
  }
  return static_cast<int>(number);
}

Point plan_position(const PlanJson& json, const Origin& origin) {
  if (!json.is_array() || json.size() < 2 || !json[0].is_number() || !json[1].is_number()) {
    origin.fail("expected a position [latitude, longitude], not " + in_quotes(json.dump()));
  }
  return mission_position(json[0].get<double>(), json[1].get<double>(), origin);
}

/// A member that is missing is an empty list.
const PlanJson& plan_list(const PlanJson& object, const char* key, const Origin& origin) {
  const PlanJson& list = member_of(object, key);
  if (!list.is_null() && !list.is_array()) origin.fail(fmt::format("'{}' must be a list", key));
  return list;
}

class PlanReader {
 public:
  PlanReader(const JsonFile& file, Chart& chart)
      : file_(file), chart_(chart), extras_(chart), mission_{file.start()} {}

  void read() {
    chart_.lay_on({}, file_.start());
    const PlanJson& mission = section("mission");
    if (const PlanJson& home = member_of(mission, "plannedHomePosition"); !home.is_null()) {
      const Point point = plan_position(
          home.contains("coordinate") ? member_of(home, "coordinate") : home, file_.start());
      if (point.x != 0 || point.y != 0) mission_.home = point;
    }
    each(mission, "items", [&](const PlanJson& item, const Origin& origin) {
      if (member_of(item, "type") == "ComplexItem") return add_complex_item(item, origin);
      add_simple_item(item, origin);
    });
    add_mission(mission_, chart_);
    read_fences(section("geoFence"));
    each(section("rallyPoints"), "points", [&](const PlanJson& point, const Origin& origin) {
      extras_.add_rally_point(plan_position(point, origin), origin);
    });
  }

 private:
  /// A later version may keep its content where it would go unread.
  const PlanJson& section(const char* key) const {
    const PlanJson& json = member_of(file_.root(), key);
    if (!json.is_null() && !json.is_object()) {
      file_.start().fail(fmt::format("'{}' must be an object", key));
    }
    if (const PlanJson& version = member_of(json, "version");
        !version.is_null() && version != 1 && version != 2) {
      file_.start().fail(fmt::format("'{}' is of version {}, and only 1 and 2 are known", key,
                                     in_quotes(version.dump())));
    }
    return json;
  }

  template <class Read>
  void each(const PlanJson& object, const char* key, const Read& read_one) const {
    const PlanJson& list = plan_list(object, key, file_.start());
    const std::vector<Origin> origins = file_.origins(list, key, 2, file_.start());
    for (std::size_t at = 0; at < origins.size(); ++at) read_one(list[at], origins[at]);
  }

  [[nodiscard]] std::size_t next_number() const { return mission_.items.size() + 1; }

  void add_simple_item(const PlanJson& json, const Origin& origin) {
    MissionItem item{origin, next_number(), -1, plan_code(json, "command", origin),
                     plan_code(json, "frame", origin)};
    if (const PlanJson& id = member_of(json, "doJumpId"); !id.is_null()) {
      item.id = plan_number(id, "doJumpId", origin);
    }
    // Early plans keep the last three apart.
    std::size_t count = 0;
    for (const char* key : {"params", "coordinate"}) {
      for (const PlanJson& value : plan_list(json, key, origin)) {
        if (count < item.parameters.size() && !value.is_null()) {
          item.parameters[count] = plan_number(value, key, origin);
        }
        ++count;
      }
    }
    if (count < item.parameters.size()) {
      origin.fail(fmt::format("item {} needs 7 'params', not {}", item.number, count));
    }
    mission_.add(item);
  }

  void add_complex_item(const PlanJson& json, const Origin& origin) {
    const std::string type = scalar_text(member_of(json, "complexItemType"));
    if (type == "fwLandingPattern" || type == "vtolLandingPattern")
      return add_landing(json, origin);
    const PlanJson& items = plan_list(member_of(json, "TransectStyleComplexItem"), "Items", origin);
    if (items.empty()) {
      origin.fail(
          fmt::format("item {} is a {}, whose path the plan does not hold; upload the plan "
                      "to a vehicle, download it as plain waypoints, and save those",
                      next_number(), in_quotes(type)));
    }
    chart_.context().check();
    const std::vector<Origin> origins = file_.origins(items, "Items", 2, origin);
    for (std::size_t at = 0; at < origins.size(); ++at) add_simple_item(items[at], origins[at]);
  }

  /// QGroundControl sends a mark, the commands that are switched on, the approach and the landing.
  void add_landing(const PlanJson& json, const Origin& origin) {
    const auto is_on = [&](const char* key) { return member_of(json, key) == true; };
    const int before = 1 + (is_on("useDoChangeSpeed") ? 1 : 0) +
                       (is_on("stopTakingPhotos") ? 2 : 0) + (is_on("stopVideoPhotos") ? 1 : 0);
    for (int count = 0; count < before; ++count) {
      mission_.add({origin, next_number(), -1, kLandStartCommand});
    }
    const auto fly_to = [&](int command, const char* key, double radius) {
      const Point point = plan_position(member_of(json, key), origin);
      mission_.add({origin, next_number(), -1, command, 0, {0, radius, 0, 0, point.y, point.x, 0}});
    };
    const PlanJson& radius = member_of(json, "loiterRadius");
    fly_to(member_of(json, "useLoiterToAlt") == false ? kWaypointCommand : kLoiterToAltitudeCommand,
           json.contains("loiterCoordinate") ? "loiterCoordinate" : "landingApproachCoordinate",
           radius.is_number() ? radius.get<double>() : 0);
    fly_to(kLandCommand, "landCoordinate", 0);
  }

  void read_fences(const PlanJson& fences) {
    const auto ring_of = [](const PlanJson& object, const Origin& origin) {
      Ring ring;
      for (const PlanJson& corner : plan_list(object, "polygon", origin)) {
        ring.push_back(plan_position(corner, origin));
      }
      return ring;
    };
    const auto keep_of = [](const PlanJson& fence, const Origin& origin) {
      const PlanJson& inclusion = member_of(fence, "inclusion");
      if (!inclusion.is_boolean()) origin.fail("this fence needs 'inclusion': true or false");
      return inclusion == true ? Keep::in : Keep::out;
    };
    // Version 1 has one polygon, to stay in.
    if (Ring ring = ring_of(fences, file_.start()); !ring.empty()) {
      extras_.add_fence(std::move(ring), Keep::in, file_.start());
    }
    each(fences, "polygons", [&](const PlanJson& fence, const Origin& origin) {
      extras_.add_fence(ring_of(fence, origin), keep_of(fence, origin), origin);
    });
    each(fences, "circles", [&](const PlanJson& fence, const Origin& origin) {
      const PlanJson& circle = member_of(fence, "circle");
      const Point centre = plan_position(member_of(circle, "center"), origin);
      const double radius = plan_number(member_of(circle, "radius"), "radius", origin);
      extras_.add_fence(centre, radius, keep_of(fence, origin), origin);
    });
  }

  const JsonFile& file_;
  Chart& chart_;
  MissionExtras extras_;
  Mission mission_;
};

}  // namespace

bool is_plan(const JsonFile& file) { return member_of(file.root(), "fileType") == "Plan"; }

void read_plan(const JsonFile& file, Chart& chart) { PlanReader(file, chart).read(); }

}  // namespace shieldsynth

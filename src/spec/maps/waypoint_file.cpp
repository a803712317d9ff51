#include "waypoint_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "mission.hpp"
#include "mission_commands.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth {
namespace {

constexpr std::size_t kItemFields = 12;

// MAV_CMD_NAV_FENCE_* and MAV_CMD_NAV_RALLY_POINT.
constexpr int kFenceReturnPoint = 5000;
constexpr int kCornerToStayIn = 5001;
constexpr int kCornerToStayOut = 5002;
constexpr int kCircleToStayIn = 5003;
constexpr int kCircleToStayOut = 5004;
constexpr int kRallyPoint = 5100;

std::vector<std::string_view> split_at(std::string_view line, std::string_view separators) {
  std::vector<std::string_view> fields;
  while (!line.empty()) {
    const std::size_t end = std::min(line.find_first_of(separators), line.size());
    if (end > 0) fields.push_back(line.substr(0, end));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return fields;
}

/// The lines that have something besides a comment, as their fields.
class FieldReader {
 public:
  explicit FieldReader(const Source& source) : source_(source), rest_(source.text) {}

  /// Empty at the end. A comma is a decimal one if the line has `wanted` fields that way.
  std::vector<std::string_view> next(std::size_t wanted) {
    while (!rest_.empty()) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      std::string_view line = rest_.substr(0, end);
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
      line = line.substr(0, line.find('#'));
      std::vector<std::string_view> fields = split_at(line, " \t;\",");
      if (fields.size() > wanted) {
        std::vector<std::string_view> fewer = split_at(line, " \t;\"");
        if (fewer.size() == wanted) return fewer;
      }
      if (!fields.empty()) return fields;
    }
    return {};
  }

  [[nodiscard]] Origin origin_of(std::string_view field) const {
    return {&source_, static_cast<std::size_t>(field.data() - source_.text.data())};
  }

 private:
  const Source& source_;
  std::string_view rest_;
};

class WplReader {
 public:
  WplReader(FieldReader& lines, Chart& chart, const Origin& start)
      : lines_(lines), chart_(chart), extras_(chart), mission_{start} {}

  void read() {
    chart_.lay_on({}, mission_.origin);
    for (auto fields = lines_.next(kItemFields); !fields.empty();
         fields = lines_.next(kItemFields)) {
      chart_.context().check();
      add(item_of(fields));
    }
    if (!corners_.empty()) fail_short_fence();
    add_mission(mission_, chart_);
    for (const MissionItem& point : rally_points_) {
      extras_.add_rally_point(position_of(point), point.origin);
    }
  }

 private:
  static Point position_of(const MissionItem& item) {
    return mission_position(item.parameters[4], item.parameters[5], item.origin);
  }

  MissionItem item_of(const std::vector<std::string_view>& fields) {
    const Origin origin = lines_.origin_of(fields[0]);
    if (fields[0] == "QGC") {
      origin.fail("a second file starts here; keep them apart, as in 'from \"A\", \"B\"'");
    }
    if (fields.size() != kItemFields) {
      origin.fail(fmt::format("an item has {} fields, not {}", kItemFields, fields.size()));
    }
    const auto number = [&](std::size_t field) {
      const std::optional<double> value = decimal_number(fields[field]);
      if (!value && !equal_ignoring_case(fields[field], "nan")) {
        lines_.origin_of(fields[field]).fail(in_quotes(fields[field]) + " is not a number");
      }
      return value.value_or(0);
    };
    const auto code = [&](std::size_t field) {
      const double value = decimal_number(fields[field]).value_or(-1);
      if (value < 0 || value > 65'535 || value != std::floor(value)) {
        lines_.origin_of(fields[field])
            .fail(in_quotes(fields[field]) + " is no whole number from 0 to 65535");
      }
      return static_cast<int>(value);
    };
    MissionItem item{origin, static_cast<std::size_t>(code(0)), 0, code(3), code(2)};
    for (std::size_t at = 0; at < item.parameters.size(); ++at)
      item.parameters[at] = number(4 + at);
    return item;
  }

  void add(MissionItem item) {
    const int command = item.command;
    const bool is_first = !next_number_;
    const std::size_t number = next_number_.value_or(item.number);
    next_number_ = number + 1;
    if (command == kCornerToStayIn || command == kCornerToStayOut) return add_corner(item);
    if (!corners_.empty()) fail_short_fence();
    if (command == kCircleToStayIn || command == kCircleToStayOut) {
      extras_.add_fence(position_of(item), item.parameters[0],
                        command == kCircleToStayIn ? Keep::in : Keep::out, item.origin);
    } else if (command == kRallyPoint) {
      rally_points_.push_back(item);
    } else if (is_first && number == 0 && (command == kWaypointCommand || command == 0)) {
      mission_.origin = item.origin;
      if (item.parameters[4] != 0 || item.parameters[5] != 0) mission_.home = position_of(item);
    } else if (command != kFenceReturnPoint) {
      if (item.number != number && !std::exchange(misnumbered_, true)) {
        chart_.warn(
            item.origin,
            fmt::format("this is item {} and not {}, since items are counted in their order",
                        number, item.number));
      }
      item.number = number;
      item.id = static_cast<double>(number);
      mission_.add(item);
    }
  }

  /// Each corner says how many its polygon has.
  void add_corner(const MissionItem& item) {
    if (corners_.empty()) first_corner_ = item;
    if (item.command != first_corner_.command ||
        item.parameters[0] != first_corner_.parameters[0]) {
      fail_short_fence();
    }
    corners_.push_back(position_of(item));
    if (static_cast<double>(corners_.size()) < item.parameters[0]) return;
    extras_.add_fence(std::exchange(corners_, {}),
                      item.command == kCornerToStayIn ? Keep::in : Keep::out, first_corner_.origin);
  }

  [[noreturn]] void fail_short_fence() const {
    first_corner_.origin.fail(fmt::format("this fence is said to have {} corners, but has {}",
                                          first_corner_.parameters[0], corners_.size()));
  }

  FieldReader& lines_;
  Chart& chart_;
  MissionExtras extras_;
  Mission mission_;
  std::optional<std::size_t> next_number_;
  bool misnumbered_ = false;
  MissionItem first_corner_;
  Ring corners_;
  std::vector<MissionItem> rally_points_;
};

/// A point to return to, and then a polygon whose last corner repeats its first.
bool read_plain_fence(const Source& source, Chart& chart) {
  FieldReader lines(source);
  Ring ring;
  for (auto fields = lines.next(2); !fields.empty(); fields = lines.next(2)) {
    const std::optional<double> latitude = decimal_number(fields[0]);
    const std::optional<double> longitude = decimal_number(fields.back());
    if (fields.size() != 2 || !latitude || !longitude || !is_on_earth({*longitude, *latitude})) {
      return false;
    }
    ring.push_back({*longitude, *latitude});
  }
  // Whole numbers are the waypoints of a list of legs.
  const auto has_fractions = [](Point point) {
    return point.x != std::floor(point.x) && point.y != std::floor(point.y);
  };
  if (ring.size() < 5 || ring[1].x != ring.back().x || ring[1].y != ring.back().y ||
      std::ranges::none_of(ring, has_fractions)) {
    return false;
  }
  ring.erase(ring.begin());
  chart.lay_on({}, {&source});
  MissionExtras(chart).add_fence(std::move(ring), Keep::in, {&source});
  return true;
}

}  // namespace

bool read_waypoint_file(const Source& source, Chart& chart) {
  FieldReader lines(source);
  const std::vector<std::string_view> header = lines.next(3);
  if (header.size() != 3 || header[0] != "QGC" || header[1] != "WPL") {
    return read_plain_fence(source, chart);
  }
  if (header[2] != "110" && header[2] != "120") {
    lines.origin_of(header[2]).fail(
        fmt::format("the versions 110 and 120 are known, not {}", in_quotes(header[2])));
  }
  WplReader(lines, chart, lines.origin_of(header[0])).read();
  return true;
}

}  // namespace shieldsynth

// Maps from QGroundControl's plans and from ArduPilot's text files.
#include "map_support.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

/// Positions are in thousandths of a degree from 47 N, 8 E. A `north` of 0 is no position.
struct FlownItem {
  int command = 16;
  int north = 0;
  int east = 0;
  int first = 0;
  int second = 0;

  [[nodiscard]] std::string parameters(const std::string& between) const {
    const std::vector<double> all{1.0 * first,
                                  1.0 * second,
                                  0,
                                  0,
                                  north == 0 ? 0 : 47 + north / 1000.0,
                                  north == 0 ? 0 : 8 + east / 1000.0,
                                  50};
    return fmt::format("{}", fmt::join(all, between));
  }
  [[nodiscard]] std::string json(std::size_t id) const {
    return fmt::format(
        R"({{"type": "SimpleItem", "command": {}, "frame": 3, "doJumpId": {}, "params": [{}]}})",
        command, id, parameters(", "));
  }
};

/// Item `n`, from 1, is on line `n + 1`.
std::string plan_text(const std::vector<std::string>& items, const std::string& rest = "") {
  return fmt::format(
      "{{\"fileType\": \"Plan\", {}\"mission\": {{\"plannedHomePosition\": [47.001, 8, null], "
      "\"items\": [\n{}]}}}}",
      rest, fmt::join(items, ",\n"));
}

std::string plan_of(const std::vector<FlownItem>& items, const std::string& rest = "") {
  std::vector<std::string> lines;
  lines.reserve(items.size());
  for (const FlownItem& item : items) lines.push_back(item.json(lines.size() + 1));
  return plan_text(lines, rest);
}

std::string wpl_rows(const std::vector<FlownItem>& items) {
  std::string text = "QGC WPL 110\n";
  for (std::size_t at = 0; at < items.size(); ++at) {
    text += fmt::format("{}\t0\t3\t{}\t{}\t1\n", at, items[at].command, items[at].parameters("\t"));
  }
  return text;
}

std::string wpl_of(std::vector<FlownItem> items) {
  items.insert(items.begin(), {16, 1, 0});
  return wpl_rows(items);
}

}  // namespace

TEST_CASE("a mission's legs follow its order, jumps and returns", "[maps]") {
  const auto [items, outline] = GENERATE(table<std::vector<FlownItem>, std::string>({
      {{{22}, {16, 2, 0}, {178}, {16, 2, 1}, {20}}, "home: 1 4; 1: home 2; 2: 1 4; 4: home 2"},
      {{{16, 2, 0}, {16, 3, 0}, {16, 3, 1}, {177, 0, 0, 1, 2}, {21, 4, 4}},
       "home: 1; 1: home 2 3; 2: 1 3; 3: 1 2 5; 5: 3"},
      {{{16, 2, 0}, {16, 3, 0}, {177, 0, 0, 1, -1}, {189}, {16, 4, 4}, {21}},
       "home: 1; 1: home 2; 2: 1; 5: 6; 6: 5"},
      {{{16, 2, 0}, {16, 3, 0}, {16, 3, 1}, {177, 0, 0, 1, 0}}, "home: 1; 1: home 2; 2: 1 3; 3: 2"},
      {{{600, 0, 0, 7}, {16, 2, 0}, {16, 3, 0}, {16, 3, 1}, {601, 0, 0, 7, -1}},
       "home: 2; 2: home 3 4; 3: 2 4; 4: 2 3"},
      {{{16, 2, 0}, {20}, {16, 3, 3}, {177, 0, 0, 4, -1}}, "home: 1 3; 1: home; 3: home"},
  }));
  for (const std::string& file : {plan_of(items), wpl_of(items)}) {
    INFO(file);
    const MapReading reading = map_from(file);
    CHECK(reading.outline() == outline);
    CHECK(reading.warnings.empty());
  }
}

TEST_CASE("an item whose path is not known is named", "[maps][errors]") {
  const auto [items, expected] = GENERATE(table<std::vector<FlownItem>, std::string>({
      {{{16, 2, 0}, {82, 3, 0}}, "item 2 is command 82 (NAV_SPLINE_WAYPOINT), whose path"},
      {{{31010}}, "item 1 is command 31010, whose path"},
      {{{16, 2, 0}, {177, 0, 0, 9, 1}}, "item 2 jumps to item 9, which the mission does not have"},
      {{{16, 2, 0}, {19}, {16, 3, 0}, {177, 0, 0, 2, 1}},
       "item 2 has no position, and is reached from two"},
      {{{179, 5, 5}, {20}}, "item 1 moves the home"},
      {{{16, 99'000, 0}}, "146, 8 is no latitude and longitude"},
  }));
  CHECK_CONTAINS(map_refusal(plan_of(items)), expected);
  CHECK_CONTAINS(map_refusal(wpl_of(items)), expected);
}

TEST_CASE("a plan's patterns are numbered as they are sent", "[maps]") {
  const std::string survey = fmt::format(
      R"({{"type": "ComplexItem", "complexItemType": "survey", "TransectStyleComplexItem": {{"Items": [{}, {}, {}]}}}})",
      FlownItem{16, 2, 0}.json(2), FlownItem{206}.json(3), FlownItem{16, 3, 0}.json(4));
  const std::string landing = R"({"type": "ComplexItem", "complexItemType": "fwLandingPattern",
      "landingApproachCoordinate": [47.005, 8, 40], "landCoordinate": [47.006, 8, 0],
      "stopTakingPhotos": true, "loiterRadius": 75})";
  const MapReading reading = map_from(plan_text({FlownItem{22}.json(1), survey, landing}));
  CHECK(reading.outline() == "home: 1; 1: home 2; 2: 1 4; 4: 2 8; 8: 4 9; 9: 8");
  CHECK(reading.length("home", "1") == 0);
  CHECK(reading.length("2", "4") == 112);
  CHECK_CONTAINS(reading.warnings, ":4:1: warning: item 8 circles at 75 m");
  CHECK_CONTAINS(map_refusal(plan_text(
                     {survey, R"({"type": "ComplexItem", "complexItemType": "StructureScan"})"})),
                 ":3:1: error: item 4 is a 'StructureScan', whose path the plan does not hold");
}

TEST_CASE("an item of a survey has its own place in the plan", "[maps]") {
  const auto survey = [](const FlownItem& first, const FlownItem& second) {
    return fmt::format(
        R"({{"type": "ComplexItem", "TransectStyleComplexItem": {{"Items": [{}]}}, "polygon": [1, 2]}})",
        "\n" + first.json(0) + ",\n  " + second.json(0));
  };
  const std::string plan = plan_text({survey({16, 2, 0}, {16, 3, 0}), survey({16, 4, 0}, {82})});
  CHECK_CONTAINS(map_refusal(plan), ":7:3: error: item 4 is command 82");
}

TEST_CASE("fences and rally points read alike from a plan and from text files", "[maps]") {
  // The circle lies across the leg from 1 to 2, and 4 lies outside the polygon.
  const std::vector<FlownItem> items{{16, 5, 0}, {16, 5, 6}, {16, 2, 6}, {16, 2, 20}, {20}};
  const std::string extras = R"("rallyPoints": {"version": 2, "points": [[47.003, 8.003, 0]]},
      "geoFence": {"version": 2,
        "circles": [{"inclusion": false, "circle": {"center": [47.0053, 8.003], "radius": 40}}],
        "polygons": [{"inclusion": true, "polygon": [[46.999, 7.999], [47.009, 7.999], [47.009, 8.009], [46.999, 8.009]]}]},)";
  const std::string fence = wpl_rows({{16, 7, 7},
                                      {5000, 3, 3},
                                      {5001, -1, -1, 4},
                                      {5001, 9, -1, 4},
                                      {5001, 9, 9, 4},
                                      {5001, -1, 9, 4},
                                      {5100, 3, 3}}) +
                            "7\t0\t0\t5004\t40\t0\t0\t0\t47.0053\t8.003\t0\t1\n";
  for (const MapReading& reading :
       {map_from(plan_of(items, extras)), map_from_files({wpl_of(items), fence})}) {
    CHECK(reading.outline() ==
          "home: 1; 1: home; 2: 3; 3: 2; 4: home 3; rally_1:; fence_1 = home 1 2 3 rally_1; "
          "fence_2 =");
    CHECK(reading.map.kept_out == std::vector{reading.code("4")});
    CHECK_CONTAINS(reading.warnings,
                   "keeping out of 'fence_2' drops the mission's leg from '1' to '2', so");
    CHECK_CONTAINS(reading.warnings,
                   "keeping in 'fence_1' drops the mission's leg from '3' to '4', so");
  }
  const std::string plain =
      "47.003\t8.003\n46.999 7.999\n47.009 7.999\n47.009 8.009\n46.999 8.009\n46.999 7.999\n";
  CHECK(map_from_files({wpl_of(items), plain}).outline() ==
        "home: 1; 1: home 2; 2: 1 3; 3: 2; 4: home 3; fence_1 = home 1 2 3");
  CHECK_CONTAINS(map_refusal(plain), "the map has no waypoints");
}

TEST_CASE("a kept zone that cuts a mission gets one warning, at the first item", "[maps]") {
  std::vector<FlownItem> items;
  for (int north = 2; north <= 8; ++north) items.push_back({16, north, 0});
  const std::string plan = plan_of(items, R"("rallyPoints": {"points": [[47.003, 8.003, 0]]},)");
  const auto warnings = [&](const std::string& block) {
    return map_from(plan, "{\n" + block + "\n}").warnings;
  };
  const std::string several = warnings("zone a = home, 1\nzone b = 2\nkeep in a, b");
  CHECK_CONTAINS(several,
                 ":4:1: warning: keeping in 'a' and 'b' drops the mission's legs from '2' to '3', "
                 "from '3' to '4', from '4' to '5', from '5' to '6' and 1 more, so");
  CHECK(several.find("warning") == several.rfind("warning"));
  CHECK(warnings("2 -- rally_1\nzone a = rally_1\nkeep out a").empty());
}

TEST_CASE("a mission's dropped leg gets no warning if other legs lead round it", "[maps]") {
  // The circle lies across the leg from 1 to 2. The mission flown backwards is no way round.
  const std::string plan = plan_of({{16, 5, 0}, {16, 5, 6}, {20}}, R"(
      "rallyPoints": {"points": [[47.007, 8.003, 0]]}, "geoFence": {"circles": [
        {"inclusion": false, "circle": {"center": [47.005, 8.003], "radius": 40}}]},)");
  CHECK(map_from(plan, "{\n1 -- rally_1 -- 2\n}").warnings.empty());
  CHECK_CONTAINS(map_from(plan, "{\n1 -- rally_1\n}").warnings, ":5:1: warning: keeping out of");
}

TEST_CASE("a text mission reads alike however it was saved", "[maps]") {
  const std::string content = GENERATE(
      "\xEF\xBB\xBFQGC WPL 110\r\n\r\n0 1 0 16 0 0 0 0 47.001 8 400 1\r\n1  0 3 16 0 0 0 nan "
      "47.002 8 50 1 \r\n",
      "# survey\nQGC WPL 120\n0;1;0;16;0;0;0;0;47,001;8;400;1\n# "
      "out\n1;0;3;16;0;0;0;0;47,002;8;50;1",
      "QGC WPL 110,,,\n0,1,0,16,0,0,0,0,47.001,8,400,1\n1,0,3,16.0,0,0,0,0,4.7002e+01,8,50,1\n");
  const MapReading reading = map_from(content);
  CHECK(reading.outline() == "home: 1; 1: home");
  CHECK(reading.length("home", "1") == 112);
}

TEST_CASE("a fault in a mission's file gets its place and its cause", "[maps][errors]") {
  const auto [content, expected] = GENERATE(table<std::string, std::string>({
      {"QGC WPL 100\n", ":1:9: error: the versions 110 and 120 are known"},
      {"QGC WPL 110\n0 1 0 16\n", ":2:1: error: an item has 12 fields, not 4"},
      {"QGC WPL 110\n0 1 0 16 0 0 0 0 north 8 0 1\n", ":2:18: error: 'north' is not a number"},
      {"QGC WPL 110\n1 0 1 16 0 0 0 0 5 8 0 1\n", ":2:1: error: item 1 is in frame 1"},
      {wpl_rows({{16}, {22}}), ":3:1: error: item 1 has no position, and the file does not tell"},
      {wpl_rows({{16}, {16, 1, 1}, {20}}), ":4:1: error: item 2 returns home, but"},
      {wpl_rows({{5002, 1, 1, 4}, {5002, 2, 1, 4}}),
       ":2:1: error: this fence is said to have 4 corners, but has 2"},
      {wpl_rows({{5003, 1, 1, -5}}), ":2:1: error: a radius must be more than 0"},
      {plan_text({"{}"}), ":2:1: error: 'command' needs a number"},
      {plan_text({}, R"("geoFence": {"version": 3},)"), "'geoFence' is of version '3'"},
      {plan_text({}, R"("geoFence": {"polygons": [{}]},)"), "this fence needs"},
  }));
  CHECK_CONTAINS(map_refusal(content), expected);
}

TEST_CASE("a map's file in the place of a specification gets the line that reads it",
          "[maps][errors]") {
  for (const std::string& content : {plan_of({}), wpl_of({}), std::string("<kml/>")}) {
    CHECK_CONTAINS(refusal_of([&] { read_specification({content}); }), "'map site from \"spec1\"'");
  }
}

TEST_CASE("a mission with too many items is refused", "[maps][errors]") {
  std::string text = "QGC WPL 110\n";
  for (int item = 0; item < 65'536; ++item) text += "1 0 0 178 0 0 0 0 0 0 0 1\n";
  CHECK_CONTAINS(refusal_of([&] { map_from(text); }, Status::limit),
                 ":65537:1: error: there are more items");
}

TEST_CASE("two missions do not pass for one", "[maps][errors]") {
  CHECK_CONTAINS(refusal_of([] {
                   map_from_files({wpl_of({{16, 2, 0}}), wpl_of({{16, 3, 0}})});
                 }),
                 "places2:3:1: error: an earlier file has the waypoint '1' in another place");
}

TEST_CASE("the published missions load", "[maps]") {
  const auto folder = need_shared("corpus/missions");
  if (!folder) return;
  const auto text = [&](const std::string& name) { return read_file(*folder + "/" + name); };
  CHECK(map_from(text("example-mission.plan")).outline() ==
        "home: 1 4; 1: home 2; 2: 1 3; 3: 2 4; 4: home 3; rally_1:; rally_2:");
  CHECK(map_from(text("qgroundcontrol_sample.plan")).outline() ==
        "home: 1 5; 1: home 2; 2: 1 4; 4: 2 5; 5: home 4");
  CHECK(all_legs(map_from(text("osm_66.json")).map).size() == 26);
  CHECK_CONTAINS(map_refusal(text("qgroundcontrol_sample_with_structured_scan.plan")),
                 "item 2 is a 'StructureScan'");
  CHECK_CONTAINS(map_refusal(text("qgroundcontrol_sample_without_mission.plan")), "no waypoints");
}

}  // namespace shieldsynth::test

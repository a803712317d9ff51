// Maps from CSV and GeoJSON.
#include "map_support.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {

TEST_CASE("an edge list reads alike however it was saved", "[maps]") {
  const MapReading reading = map_from(
      GENERATE(as<std::string>(), "from,to,oneway\n10,2,\n2,3,yes\n",
               "\xEF\xBB\xBFLegs of the site;;\r\n\r\n To ; FROM "
               ";One-Way\r\n\"2\";10;FALSE\r\n;;\r\n3;2;TRUE",
               "Source\tTarget\tType\tWeight\n10.0\t2.0\tUndirected\t1,5\n2.0\t3.0\tDirected\t2\n",
               "from,to,Is one-way? (y/n)\n10,2,n\n# a remark\n2,3,y\n",
               "from,to,oneway\n10,2,\n\xEF\xBB\xBF"
               "From,To,Oneway\n2,3,WAHR\n",
               "# 1,2\nVersion,7\nfrom,to,oneway\n10,2\n2,3,1\n",
               "origin,destination,direction\n10,2,both\n3,2,<-\n",
               "from,to,bidirectional\n10,2,1\n2,3,0\n2,2,1\n10,2,1\n"));
  CHECK(reading.outline() == "2: 3 10; 3:; 10: 2");
  CHECK(reading.warnings.empty());
}

TEST_CASE("an edge list needs no header, and a block adds to it", "[maps]") {
  CHECK(map_from("b,a\na,Süd Tor\n").outline() == "b: a; a: b Süd Tor; Süd Tor: a");
  CHECK(map_from("b,a\n", "{\nwaypoints a, b, c\nc -> a\nzone z = b\n}").outline() ==
        "a: b; b: a; c: a; z = b");
  CHECK_CONTAINS(map_from("from,to\nBase,a\nbase,b").warnings,
                 ":3:1: warning: 'base' and 'Base' are taken as two waypoints");
}

TEST_CASE("what an edge list may not have meant is pointed out", "[maps]") {
  const auto [content, told] = GENERATE(table<std::string, std::string>({
      {"from,to,oneway_flag\n1,2,yes\n", ":1:9: warning: 'oneway_flag' is ignored"},
      {"from,to,oneway:bicycle,oneway\n1,2,no,yes\n", "'oneway:bicycle' is ignored"},
      {"from,to,direction (deg)\n1,2,270\n", "'direction (deg)' is ignored"},
      {"note,from,to\n# main,a,b\n,b,c\n", ":2:1: warning: this row starts with '#'"},
      {"a,g\nfrom,to,oneway\ng,h,yes\n", ":1:1: warning: this row is taken as a title"},
      {"from,to\n1,2,3\n", ":2:5: warning: this cell has no heading"},
      {"from,to\n1,2\n2,3\nTotal,2\n", ":4:1: warning: 'Total' is taken as a waypoint"},
      {"from;to\n1;2\n2;3\n3,0;1\n", ":4:1: warning: '3,0' is taken as a waypoint"},
  }));
  CHECK_CONTAINS(map_from(content).warnings, told);
  CHECK_CONTAINS(map_from(geo_file({geo_point("a", "[0, 0]"), geo_point("b", "[1, 1]"),
                                    geo("LineString", "[[0, 0], [1, 1]]", R"("oneway_flag": 1)")}))
                     .warnings,
                 "'oneway_flag' is ignored");
}

TEST_CASE("an edge list that could be read in two ways is refused", "[maps]") {
  const auto refusal = [](const char* content) { return refusal_of([&] { map_from(content); }); };
  CHECK_CONTAINS(refusal("from;to\n1;2\n2;1.000\n"), ":3:3: error: '1.000' could be 1 or 1000");
  CHECK_CONTAINS(refusal("1,2\nfrom,to\n3,4\n"), ":1:1: error: this leg stands above");
  CHECK_CONTAINS(refusal("a,b\nfrom,to\ng,a\ng,b\n"), ":1:1: error: this leg stands above");
  CHECK_CONTAINS(refusal("from,to,To\n1,2,3\n"), ":1:9: error: the heading 'To' is given twice");
}

TEST_CASE("GeoJSON gives waypoints, legs and zones", "[maps]") {
  const MapReading reading = map_from(geo_file({
      geo("LineString", "[[0, 0], [1, 3], [5.000001, 5], [9, 5]]"),
      geo_point("out", "[0, 0]"),
      geo_point("hole", "[5, 5]"),
      geo_point("in", "[7, 7]"),
      geo("Point", "[9, 5, 120]", R"("ID": 7)"),
      geo_point("edge", "[8, 3]"),
      geo("MultiLineString", "[[[7, 7], [8, 3]], [[8, 3], [9, 5]]]", R"("oneway": true)"),
      geo("Polygon", "[[[2, 2], [8, 2], [8, 8], [2, 8], [2, 2]], [[4, 4], [4, 6], [6, 6], [6, 4]]]",
          R"("Name": "ring")"),
  }));
  CHECK(reading.outline() == "out: hole; hole: out 7; in: edge; 7: hole; edge: 7; ring = in edge");
  CHECK(reading.map.positions.at(3).x == 9);
  CHECK(reading.map.zones.at(0).rings.size() == 2);
  CHECK_CONTAINS(reading.warnings,
                 ":2:1: warning: the leg from 'out' to 'hole' crosses the zone 'ring'");
  CHECK_CONTAINS(reading.warnings, "from 'hole' to '7' crosses");
  CHECK(std::ranges::count(reading.warnings, '\n') == 1);
}

TEST_CASE("a leg may cross the antimeridian, or join two altitudes", "[maps]") {
  CHECK(
      map_from(geo_file({geo_point("w", "[179, 0]"), geo_point("e", "[-179, 0]"),
                         geo("MultiLineString", "[[[179, 0], [180, 0]], [[-180, 0], [-179, 0]]]")}))
          .outline() == "w: e; e: w");
  CHECK(map_from(geo_file({geo_point("pad", "[1, 1, 0]"), geo_point("up", "[1, 1, 50]"),
                           geo("LineString", "[[1, 1, 0], [1, 1, 50]]")}))
            .outline() == "pad: up; up: pad");
}

TEST_CASE("zones and crossings agree with a walk along the leg", "[maps]") {
  // A diamond with a square hole. On whole coordinates, 720 steps hit every place where a leg
  // meets a border, as its extents are at most 3.
  const auto inside = [](int x, int y, int scale) {
    const bool in_hole = std::max(std::abs(x), std::abs(y)) < 2 * scale;
    return std::abs(x) + std::abs(y) <= 5 * scale && !in_hole;
  };
  const auto at = [](int x, int y) {
    return fmt::format("[{:.3f}, {:.3f}]", 15.4 + x * 0.001, 47.1 + y * 0.001);
  };
  const std::string zone =
      geo("Polygon",
          fmt::format("[[{}, {}, {}, {}], [{}, {}, {}, {}]]", at(5, 0), at(0, 5), at(-5, 0),
                      at(0, -5), at(2, 2), at(2, -2), at(-2, -2), at(-2, 2)),
          R"("name": "z")");
  Dice dice(1);
  int crossings = 0;
  int excursions = 0;
  for (int round = 0; round < 400; ++round) {
    const int x = dice.between(-5, 5);
    const int y = dice.between(-5, 5);
    const int dx = dice.between(1, 3);
    const int dy = dice.between(-3, 3);
    INFO(x << " " << y << " " << dx << " " << dy);
    const MapReading reading =
        map_from(geo_file({geo_point("p", at(x, y)), geo_point("q", at(x + dx, y + dy)), zone,
                           geo("LineString", "[" + at(x, y) + "," + at(x + dx, y + dy) + "]")}));
    std::vector<Code> ends_inside;
    if (inside(x, y, 1)) ends_inside.push_back(0);
    if (inside(x + dx, y + dy, 1)) ends_inside.push_back(1);
    REQUIRE(reading.map.zones.at(0).waypoints == ends_inside);
    bool crosses = false;
    for (int step = 0; step <= 720 && ends_inside.empty(); ++step) {
      crosses = crosses || inside(720 * x + step * dx, 720 * y + step * dy, 720);
    }
    REQUIRE((reading.warnings.find("crosses") != std::string::npos) == crosses);
    crossings += crosses ? 1 : 0;
    bool leaves = false;
    for (int step = 0; step <= 720 && ends_inside.size() == 2; ++step) {
      leaves = leaves || !inside(720 * x + step * dx, 720 * y + step * dy, 720);
    }
    REQUIRE((reading.warnings.find("leaves") != std::string::npos) == leaves);
    excursions += leaves ? 1 : 0;
  }
  CHECK(crossings > 10);
  CHECK(excursions > 5);
}

TEST_CASE("a fault in a map's file gets its place and its cause", "[maps][errors]") {
  const std::string a = geo_point("a", "[0, 0]");
  const auto [content, expected] = GENERATE_COPY(table<std::string, std::string>({
      {"", "1:1: error: the map has no waypoints"},
      {"Von;Nach\n1;2\n2;3", "1:1: error: this row could be a header or a leg"},
      {"1,2,yes\n", "1:1: error: without a header, each row must be just two waypoints"},
      {"from,to\n,2", "2:1: error: the leg starts nowhere"},
      {"from,to,oneway\n1,2,maybe", "2:5: error: 'oneway' cannot be 'maybe'; write 'yes' or 'no'"},
      {"<gpx/>", "1:1: error: expected 'kml', not 'gpx'"},
      {"{\n\"type\" 3}", "2:8: error: this is not JSON"},
      {"[1, 2]", "1:1: error: expected a GeoJSON 'FeatureCollection'"},
      {geo_file({a, "3"}), "3:1: error: expected an object of the type 'Feature'"},
      {geo_file({a, a}), "3:1: error: two points are named 'a'"},
      {geo_file({a, geo("Point", "[1, 1]")}), "3:1: error: this point needs the property 'name'"},
      {geo_file({a, geo("Point", "[\"1\", 1]")}), "3:1: error: this feature needs a position"},
      {geo_file({a, geo("Circle", "[1, 1]")}), "3:1: error: 'Circle' is no type of geometry"},
      {geo_file({a, geo("Polygon", "[[]]")}), "3:1: error: this feature needs a ring"},
      {geo_file({a, geo("LineString", "[[0, 0], [0.5, 1]]")}),
       "3:1: error: this line ends at [0.5, 1], where no waypoint is; the nearest is 'a' at [0, "
       "0]"},
      {geo_file({a, geo_point("b", "[0, 0]"), geo("LineString", "[[0, 0], [0, 0]]")}),
       "4:1: error: this line could stop at 'a' or at 'b'"},
  }));
  const std::string message = refusal_of([text = content] { map_from(text); });
  CHECK_CONTAINS(message, "places:" + expected);
  CHECK_CONTAINS(message, "spec:2:12: note: the map is read here");
}

TEST_CASE("endless nesting in a map's file is refused", "[maps][errors]") {
  CHECK_CONTAINS(refusal_of([] { map_from(std::string(100'000, '[')); }, Status::limit),
                 "the nesting is deeper");
}

}  // namespace shieldsynth::test

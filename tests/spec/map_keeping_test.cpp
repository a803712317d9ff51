// Zones that are kept out and in, circles, and lengths.
#include <cmath>

#include "map_support.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

std::string geo_box(const std::string& name, double west, double south, double east, double north) {
  return geo(
      "Polygon",
      fmt::format("[[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}]]]", west, south, east, north),
      R"("name": ")" + name + '"');
}

}  // namespace

TEST_CASE("a vehicle in a kept-out place is led out by the fewest legs", "[maps]") {
  const MapReading reading = map_of_block(
      "waypoints 0..7\n0 -- 1 -- 2 -- 3 -- 4 -- 5\n6 -> 7\nzone closed = 1..4, 7\nkeep out closed");
  CHECK(reading.outline() == "0:; 1: 0; 2: 1; 3: 4; 4: 5; 5:; 6:; 7:; closed = 1 2 3 4 7");
  CHECK(reading.map.dropped.size() == 7);
  CHECK(next_waypoints(reading.map, 2) == std::vector<Code>{1});
  CHECK(next_waypoints(reading.map, 0) == std::vector<Code>{0});
  CHECK(next_waypoints(reading.map, 7) == std::vector<Code>{7});
  CHECK(first_waypoints(reading.map) == std::vector<Code>{0, 5, 6});
}

TEST_CASE("check warns of what a kept-out zone cuts off, and not of the zone", "[maps]") {
  const Scratch scratch;
  scratch.write("s.txt",
                "map m {\nwaypoints 1..4\n1 -- 2 -- 3 -- 4\nzone z = 3\nkeep out z\n}\noutput loc "
                ": m from 1\n");
  CHECK_CONTAINS(scratch.shieldsynth({"check", "s.txt"}).err, "waypoint 4 can never be visited");
}

TEST_CASE("one line keeps in the union of its zones, and two in both", "[maps]") {
  const std::string start = "waypoints 1..4\n1 -- 2 -- 3 -- 4\nzone a = 1, 2\nzone b = 2, 3\n";
  CHECK(map_of_block(start + "keep in a, b").map.kept_out == std::vector<Code>{3});
  CHECK(map_of_block(start + "keep in a\nkeep in b").map.kept_out == std::vector<Code>{0, 2, 3});
  const auto between = [](double gap) {
    return map_from(geo_file({geo_point("p", "[1, 1]"), geo_point("q", "[3, 1]"),
                              geo_box("a", 0, 0, 2, 2), geo_box("b", 2 + gap, 0, 4, 2)}),
                    "{\np -- q\nkeep in a, b\n}")
        .outline();
  };
  CHECK(between(0) == "p: q; q: p; a = p; b = q");
  CHECK(between(1e-6) == "p:; q:; a = p; b = q");
}

TEST_CASE("a leg that leaves a fence between its ends is pointed out, or dropped", "[maps]") {
  const std::string file = geo_file(
      {geo_point("tip", "[0.5, 3.5]"), geo_point("home", "[0.5, 0.5]"),
       geo_point("toe", "[3.5, 0.5]"), geo("LineString", "[[0.5, 3.5], [0.5, 0.5], [3.5, 0.5]]"),
       geo("LineString", "[[0.5, 3.5], [3.5, 0.5]]"),
       geo("Polygon", "[[[0, 0], [4, 0], [4, 1], [1, 1], [1, 4], [0, 4]]]", R"("name": "L 1")")});
  CHECK_CONTAINS(
      map_from(file).warnings,
      ":6:1: warning: the leg from 'tip' to 'toe' leaves the zone 'L 1' with both ends in "
      "it, so a rule about that zone does not see it; to drop such legs, add 'keep in "
      "\"L 1\"' to the map");
  const MapReading kept = map_from(file, "{\nkeep in \"L 1\"\n}");
  CHECK(kept.outline() == "tip: home; home: tip toe; toe: home; L 1 = tip home toe");
  CHECK(kept.map.dropped == std::vector<Leg>{{0, 2}, {2, 0}});
  CHECK(kept.warnings.empty());
}

TEST_CASE("a leg goes along its bends, and along any of its lines", "[maps]") {
  const auto outline = [](const std::string& lines, const std::string& block) {
    return map_from(geo_file({geo_point("p", "[0, 0]"), geo_point("q", "[4, 0]"),
                              geo_box("z", 1, -1, 3, 1), geo("MultiLineString", lines)}),
                    "{\n" + block + "\nkeep out z\n}")
        .outline();
  };
  const std::string round = "[[0, 0], [0, 2], [4, 2], [4, 0]]";
  CHECK(outline("[" + round + "]", "p -- q length 5") == "p: q; q: p; z =");
  CHECK(outline("[]", "p -- q") == "p:; q:; z =");
  CHECK(outline("[" + round + ", [[0, 0], [4, 0]]]", "") == "p:; q:; z =");
}

TEST_CASE("zones and legs meet across the antimeridian", "[maps]") {
  const std::string file =
      geo_file({geo_point("w", "[179.99, 0]"), geo_point("e", "[-179.99, 0]"),
                geo_box("sea", 179, -1, 180, 1), geo_box("sea", -180, -1, -179, 1),
                geo_box("reef", -179.999, -1, -179.998, 1), geo_box("far", 0, -1, 1, 1)});
  CHECK(map_from(file, "{\nw -- e\nkeep in sea\nkeep out far\n}").map.dropped.empty());
  CHECK(map_from(file, "{\nw -- e\nkeep out reef\n}").map.dropped.size() == 2);
  const MapReading circled = map_from(file, "{\nw -- e\nzone near = 2230 around e\n}");
  CHECK(circled.map.zones.back().waypoints.size() == 2);
  CHECK(circled.length("w", "e") == 2227);
  CHECK_CONTAINS(
      map_from(geo_file({geo_point("a", "[0, 0]"), geo_box("z", 179, -1, -179, 1)})).warnings,
      ":3:1: warning: an edge of this polygon goes the long way round");
}

TEST_CASE("a circle is measured in metres on the ellipsoid", "[maps]") {
  // At 60 N, a degree is 55,800 m to the east and 111,412 m to the north.
  const std::string file =
      geo_file({geo_point("mast", "[10, 60]"), geo_point("east", "[10.01, 60]"),
                geo_point("north", "[10, 60.005]")});
  const auto zone = [&](int radius) {
    return map_from(file, fmt::format("{{\neast -- north\nzone z = {} around mast\n}}", radius))
        .map.zones.at(0);
  };
  CHECK(zone(557).waypoints == std::vector<Code>{0});
  CHECK(zone(559).waypoints == std::vector<Code>{0, 1, 2});
  CHECK(zone(394).crossings.empty());
  CHECK(touches(zone(395), 1, 2));
}

TEST_CASE("kept zones agree with a plain test of each leg", "[maps]") {
  Dice dice(5);
  std::vector<std::string> features;
  std::vector<Point> places;
  for (int code = 0; code < 120; ++code) {
    const Point place =
        places.emplace_back(Point{5e5 + dice.between(0, 3000), 5e6 + dice.between(0, 3000)});
    features.push_back(geo_point(std::to_string(code), fmt::format("[{}, {}]", place.x, place.y)));
  }
  const MapReading reading = map_from(
      geo_file(features), "{\n0..29 -- 0..99\nzone z = 150 around 110..119\nkeep out z\n}");
  const auto clearance = [&](Point a, Point b) {
    double least = 1e9;
    for (const Point centre : std::span(places).subspan(110)) {
      const Point step{b.x - a.x, b.y - a.y};
      const double share = std::clamp(((centre.x - a.x) * step.x + (centre.y - a.y) * step.y) /
                                          (step.x * step.x + step.y * step.y),
                                      0.0, 1.0);
      least = std::min(
          least, std::hypot(a.x + share * step.x - centre.x, a.y + share * step.y - centre.y));
    }
    return least;
  };
  std::size_t flown = 0;
  for (const Leg leg : all_legs(reading.map)) {
    const double metres = clearance(places[leg.from], places[leg.to]);
    if (metres > 150 && metres < 150.02) continue;
    REQUIRE(touches(reading.map.zones[0], leg.from, leg.to) == (metres <= 150));
    if (std::ranges::binary_search(reading.map.kept_out, leg.from)) continue;
    REQUIRE(std::ranges::binary_search(reading.map.legs[leg.from], leg.to) == (metres > 150));
    flown += metres > 150 ? 1 : 0;
  }
  CHECK(flown > 500);
  CHECK(reading.map.dropped.size() > 500);
}

TEST_CASE("lengths are whole metres, rounded up", "[maps]") {
  const MapReading listed =
      map_from("from;to;Length (km)\na;b;0,4101\nb;c;\nc;d;30 m\nd;c;20 m\nd;e;1.1\n",
               "{\nwaypoints a, b, c, d, e, f\ne -- d length 7\ne -> f -> a length 2 * 50 -> c\n}");
  CHECK(listed.length("b", "a") == 411);
  CHECK(listed.length("b", "c") == 1);
  CHECK(listed.length("d", "c") == 30);
  CHECK(listed.length("d", "e") == 7);
  CHECK(listed.length("e", "f") == 100);
  CHECK(listed.length("a", "c") == 1);
  CHECK(listed.length("a", "a") == 0);
  const auto drawn = [](const std::string& properties) {
    return map_from(geo_file(
        {geo_point("a", "[0, 0]"), geo_point("b", "[0.01, 0]"), geo_point("c", "[0.02, 0]"),
         geo("LineString", "[[0, 0], [0.01, 0], [0.03, 0], [0.02, 0]]", properties)}));
  };
  CHECK(drawn("").length("a", "b") == 1114);  // A degree of the equator is 111,319.49 m.
  CHECK(drawn("").length("c", "b") == 3340);
  CHECK(drawn(R"("length": 400)").length("b", "c") == 300);
}

TEST_CASE("a length that is unclear is an error only if a rule needs it", "[maps][errors]") {
  const std::string cell = GENERATE("1,200", "n/a", "-5", "3 leagues");
  const std::string file = "from;to;length\na;b;" + cell;
  CHECK(map_from(file).warnings.empty());
  CHECK_CONTAINS(map_refusal(file, "\nrule short: always leg(loc) < 9"),
                 "places:2:5: error: 'length' cannot be '" + cell + "'");
}

TEST_CASE("distances go the shortest way along legs that may be flown", "[maps]") {
  const MapReading reading = map_of_block(
      "waypoints 0..5\n0 -- 1 -- 2\n0 -- 3 length 10 -- 2 length 20\n0 -> 2 length 31\n2 -> 4\n"
      "5 -> 0 length 0\nzone closed = 1\nkeep out closed");
  CHECK(distances_to(reading.map, std::vector<Code>{2}) ==
        std::vector<std::optional<std::int64_t>>{30, 1, 0, 20, std::nullopt, 30});
}

TEST_CASE("the words of a map's block can still name waypoints", "[maps]") {
  CHECK(map_of_block("waypoints keep, out, length, around\nkeep -- out, length length 3\n"
                     "keep..out -> around\nzone z = around")
            .outline() ==
        "keep: out length around; out: keep around; length: keep; around:; z = around");
}

TEST_CASE("a fault in a map's block gets its cause", "[maps][errors]") {
  const auto [lines, expected] = GENERATE(table<std::string, std::string>({
      {"keep off z", "expected 'out' or 'in', not 'off'"},
      {"kepp out z", "did you mean 'keep'?"},
      {"keep out a", "'a' is a waypoint, not a zone"},
      {"zone closed = a\nkeep out closd", "unknown zone 'closd'; did you mean 'closed'?"},
      {"zone z = a\nkeep out z\nkeep in z", "cannot be both kept in and kept out"},
      {"zone z = a, b\nkeep out z", "every waypoint of the map is in a zone that is kept out"},
      {"zone z = 5 around a", "a circle needs coordinates, and the waypoint 'a' has none"},
      {"zone z = 0 around a", "a radius is from 1 to 1000000 metres, not 0"},
      {"a -- b length -1", "a length is from 0 to 1000000000 metres, not -1"},
  }));
  CHECK_CONTAINS(refusal_of([text = lines] { map_of_block("waypoints a, b\n" + text); }), expected);
}

TEST_CASE("no zone is kept against waypoints whose place is not known", "[maps][errors]") {
  CHECK_CONTAINS(refusal_of([] {
                   map_from_files(
                       {"a,b\n", geo_file({geo_point("a", "[5, 5]"), geo_box("z", 0, 0, 1, 1)})},
                       "{\nkeep out z\n}");
                 }),
                 "the waypoint 'b' has no coordinates");
}

}  // namespace shieldsynth::test

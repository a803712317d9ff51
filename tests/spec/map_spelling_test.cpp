// The many ways in which files spell one map.
#include "map_support.hpp"

namespace shieldsynth::test {

TEST_CASE("cells that tell a direction are read, or get a warning", "[maps]") {
  for (const std::string cell : {"one way", "One-Way", "oneway", "Directed", "forward", "->"}) {
    INFO(cell);
    const MapReading typed = map_from("from,to,type\na,b," + cell + "\nb,c,road\n");
    CHECK(typed.outline() == "a: b; b: c; c: b");
    CHECK(typed.warnings.empty());
    CHECK_CONTAINS(
        map_from("from,to,Art\nb,c,road\na,b," + cell).warnings,
        ":3:5: warning: the leg goes both ways, since '" + cell + "' under 'Art' is ignored");
  }
  CHECK(map_from("from,to,type\na,b,reverse\n").outline() == "a:; b: a");
  CHECK_CONTAINS(map_from("from,to,type\na,b,one-way street\n").warnings, "goes both ways");
  CHECK_CONTAINS(map_from("from,to,oneway,type\na,b,,directed\n").warnings, "goes both ways");
  const auto line_with = [](const std::string& properties) {
    return map_from(geo_file({geo_point("a", "[0, 0]"), geo_point("b", "[1, 1]"),
                              geo("LineString", "[[0, 0], [1, 1]]", properties)}));
  };
  CHECK(line_with(R"("type": "one way")").outline() == "a: b; b:");
  CHECK_CONTAINS(line_with(R"("flow": "one way")").warnings, "'flow' is ignored");
}

TEST_CASE("spellings that look alike are one name, as first given", "[maps]") {
  const std::string composed = "caf\u00E9";
  const std::string apart = "cafe\u0301";
  const MapReading reading = map_from(
      fmt::format("from,to\nbase,{}\n{},fuel\u00A0stop\nfuel stop,base\u200B\n", apart, composed),
      fmt::format(
          "{{\nzone {} = {}, \"fuel\u202Fstop\"\n}}\nrule r: never loc in {} && loc == \"{}\"",
          composed, composed, apart, composed));
  CHECK(reading.map.waypoints == std::vector<std::string>{"base", apart, "fuel\u00A0stop"});
  CHECK(reading.map.zones.at(0).waypoints == std::vector<Code>{1, 2});
  CHECK(reading.warnings.empty());
  CHECK_CONTAINS(map_refusal(geo_file({geo_point(composed, "[0, 0]"), geo_point(apart, "[1, 1]")})),
                 "two points are named");
  CHECK(map_from("from,to\n2\u00A0,1\n").outline() == "1: 2; 2: 1");
}

TEST_CASE("a trace may spell a waypoint in another way than its map", "[maps]") {
  const Scratch scratch;
  scratch.write("s.txt",
                "map m {\nwaypoints base, \"caf\u00E9 A\"\nbase -- \"caf\u00E9 A\"\n}\noutput loc "
                ": m from base\n");
  scratch.write("t.csv", "loc\ncafe\u0301\u00A0A\n");
  const Outcome run = scratch.shieldsynth({"simulate", "s.txt", "--trace", "t.csv"});
  CHECK(run.code == 0);
  CHECK_CONTAINS(run.out, "caf\u00E9 A,caf\u00E9 A,0");
}

TEST_CASE("a whole number of any size is one name with or without its point", "[maps]") {
  const MapReading reading =
      map_from("source,target\n5123456789,5123456790.0\n5123456790,12\n12.0,13\n");
  CHECK(reading.map.waypoints == std::vector<std::string>{"5123456789", "5123456790", "12", "13"});
  CHECK(reading.warnings.empty());
  CHECK(
      map_from("from,to\na,98765432109876543210.00\n98765432109876543210,b").map.waypoints.size() ==
      3);
  CHECK_CONTAINS(map_from("from,to\n1,5.12346E+09\n").warnings, "a number that was rounded");
}

TEST_CASE("OSMnx's files are read", "[maps]") {
  CHECK(map_from("u,v,key,oneway\n1,2,0,True\n").outline() == "1: 2; 2:");
  CHECK(map_from("u,v\n1,2\n").outline() == "1: 2; 2: 1");
  CHECK(map_from("u,v\nv,w\n").outline() == "u: v; v: u w; w: v");
  const MapReading joined = map_from_files({"u,v,key,oneway,length\n77,5,0,True,12.25\n",
                                            geo_file({geo("Point", "[1, 1]", R"("osmid": 77)"),
                                                      geo("Point", "[2, 1]", R"("osmid": 5.0)")})});
  CHECK(joined.outline() == "5:; 77: 5");
  CHECK(joined.length("77", "5") == 13);
  CHECK(joined.map.positions.at(0).x == 2);
}

TEST_CASE("coordinates in the place of names get a warning", "[maps]") {
  const std::string content =
      GENERATE("from\tto\n47.100100\t8.200200\n47.100900\t8.200200\n", "from;to\n47,1001;8,2002\n",
               "from,to\n\"47.1, 8.2\",\"47.2, 8.3\"\n", "from,to\nPOINT (8 47),POINT (9 47)\n");
  CHECK_CONTAINS(map_from(content).warnings, "these look like coordinates");
  CHECK(map_from("from,to\n1.1,1.2\n1.2,2.1\n").warnings.empty());
}

TEST_CASE("GeoJSON may have comments and empty geometries", "[maps]") {
  const std::string file = geo_file(
      {geo_point("a//b", "[0, 0] /* [ */"), geo_point("c", "[1, 1]"), geo("LineString", "[]"),
       geo("Point", "[]"), geo("MultiPolygon", "[[]]"), geo("LineString", "[[0, 0], [1, 1]]")});
  for (const std::string start : {"// exported\n", "/* \"\n */ ", "# exported\n\n"}) {
    CHECK(map_from(start + file + "// end").outline() == "a//b: c; c: a//b");
  }
  CHECK_CONTAINS(map_refusal("var site = " + file),
                 ":1:1: error: this is neither JSON nor a comment");
  CHECK_CONTAINS(map_refusal("// a\n" + geo_file({"3"})), ":3:1: error: expected an object");
}

TEST_CASE("projected coordinates are metres", "[maps]") {
  const auto projected = [](const std::string& crs) {
    return map_from(
        "{" + crs +
        geo_file(
            {geo_point("a", "[530000, 5200000]"), geo_point("b", "[530400, 5200000]"),
             geo_point("c", "[530800, 5200000]"),
             geo("LineString", "[[530000, 5200000], [530400.001, 5200000], [530800, 5200000]]")})
            .substr(1));
  };
  for (const std::string crs :
       {R"("crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::32633"}},)", ""}) {
    CHECK(projected(crs).outline() == "a: b; b: a c; c: b");
    CHECK(projected(crs).length("a", "b") == 400);
  }
  // At 42.26 degrees north, a web map draws 296.5 m as 400.
  CHECK(projected(R"("crs": {"properties": {"name": "EPSG:3857"}},)").length("a", "b") == 297);
  CHECK_CONTAINS(refusal_of([] {
                   map_from_files({geo_file({geo_point("a", "[15, 47]")}),
                                   geo_file({geo_point("b", "[530400, 5200000]")})});
                 }),
                 "places2:1:1: error: this file's coordinates are of another system");
}

TEST_CASE("a line stops at the waypoint that is nearest in space", "[maps]") {
  CHECK(map_from(
            geo_file({geo_point("low", "[15.4, 47, 10]"), geo_point("high", "[15.4000001, 47, 90]"),
                      geo_point("b", "[15.41, 47, 90]"),
                      geo("LineString", "[[15.4, 47, 90], [15.41, 47, 90]]")}))
            .outline() == "low:; high: b; b: high");
}

TEST_CASE("the parts of a line are joined where they meet, and nowhere else", "[maps]") {
  const auto with_parts = [](const std::string& parts, const std::string& properties = "") {
    return geo_file({geo_point("a", "[179, 10]"), geo_point("b", "[-179, 10]"),
                     geo_point("c", "[178, 10]"), geo("MultiLineString", parts, properties)});
  };
  for (const char* parts : {"[[[179, 10], [178.5, 11]], [[178.5, 11], [178, 10]]]",
                            "[[[178.5, 11], [178, 10]], [[179, 10], [178.5, 11]]]"}) {
    CHECK(map_from(with_parts(parts, R"("oneway": true)")).outline() == "a: c; b:; c:");
  }
  const std::string head_on = "[[[179, 10], [178.5, 11]], [[178, 10], [178.5, 11]]]";
  CHECK(map_from(with_parts(head_on)).outline() == "a: c; b:; c: a");
  CHECK_CONTAINS(map_refusal(with_parts(head_on, R"("oneway": true)")), "ends at [178.5, 11]");
  CHECK_CONTAINS(map_refusal(with_parts("[[[179, 10], [180, 50]], [[-180, 10], [-179, 10]]]")),
                 "ends at [180, 50], where no waypoint is");
  const std::string cut = "[[[179, 10], [180, 10]], [[-180, 10], [-179, 10]]]";
  CHECK(map_from(geo_file({geo_point("a", "[179, 10]"), geo_point("m", "[180, 10]"),
                           geo_point("b", "[-179, 10]"), geo("MultiLineString", cut)}))
            .outline() == "a: m; m: a b; b: m");
  CHECK_CONTAINS(map_from(with_parts("[[[179, 10], [-179, 10]]]")).warnings, "the long way round");
}

TEST_CASE("the ends and junctions of lines with no points are the waypoints", "[maps]") {
  const MapReading reading = map_from(geo_file({
      geo("LineString", "[[0, 0], [0.5, 0.1], [1, 0], [2, 0]]"),
      geo("LineString", "[[2, 0], [1, 0], [0.5, 0.1], [0, 0]]"),
      geo("LineString", "[[1, 1], [1, 0], [1, -1]]", R"("oneway": "yes")"),
      geo("LineString", "[[2.000001, 0], [3, 0]]"),
      geo("LineString", "[[2.5, 1], [2.5, -1]]"),
  }));
  CHECK(reading.outline() == "1: 2; 2: 1 3 5; 3: 2 6; 4: 2; 5:; 6: 3; 7: 8; 8: 7");
  CHECK(reading.map.bends.at(0).second.at(0).y == 0.1);
  CHECK(reading.warnings.empty());
}

TEST_CASE("KML gives waypoints, legs and zones", "[maps]") {
  const MapReading reading = map_from(R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Document><Folder>
<Placemark><name><![CDATA[a&b]]></name><Point><coordinates>15.40,47,0</coordinates></Point></Placemark>
<Placemark><name> mast </name><Point><coordinates> 15.44, 47 </coordinates></Point></Placemark>
<Placemark id="farm"><Point><coordinates>15.42,47.02</coordinates></Point></Placemark></Folder>
<Placemark><ExtendedData><Data name="oneway"><value>yes</value></Data>
  <SchemaData><SimpleData name="length">4000</SimpleData></SchemaData></ExtendedData>
  <LineString><coordinates>15.40,47,0 <!-- up -->
	15.42,47.02,0</coordinates></LineString></Placemark>
<Placemark><gx:Track><gx:coord>15.42 47.02 0</gx:coord><gx:coord>15.44 47 0</gx:coord></gx:Track></Placemark>
<Placemark><name>ring</name><MultiGeometry><Polygon>
  <innerBoundaryIs><LinearRing><coordinates>15.41,47.01 15.43,47.01 15.42,47.03</coordinates></LinearRing></innerBoundaryIs>
  <outerBoundaryIs><LinearRing><coordinates>15,46 16,46 16,48 15,48 15,46</coordinates></LinearRing></outerBoundaryIs>
</Polygon></MultiGeometry></Placemark></k:Document></k:kml>)");
  CHECK(reading.outline() == "a&b: farm; mast: farm; farm: mast; ring = a&b mast");
  CHECK(reading.length("a&b", "farm") == 4000);
  CHECK(reading.warnings.empty());
}

TEST_CASE("a fault in KML gets its place and its cause", "[maps][errors]") {
  const auto [content, expected] = GENERATE(table<std::string, std::string>({
      {"<Folder>", "error: this is not XML"},
      {"<NetworkLink/>", ":2:1: error: a 'NetworkLink' is not followed"},
      {"<Placemark><Model/></Placemark>", ":2:12: error: the ground that a 'Model' covers"},
      {"<Placemark><Polygon/></Placemark>", ":2:12: error: a polygon needs one"},
      {"<Placemark><Point><coordinates>-35,149</coordinates></Point></Placemark>",
       ":2:12: error: expected 'longitude,latitude'"},
      {"<Placemark><LineString><coordinates>1,2</coordinates></LineString></Placemark>",
       "needs at least 2 positions"},
  }));
  CHECK_CONTAINS(map_refusal("<kml>\n" + content + "</kml>"), expected);
}

}  // namespace shieldsynth::test

// What a user is told when a run is valid, or nearly so, but hardly what was meant.
#include "desk.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("a likely slip in a rule is pointed out, and the same said on purpose is not") {
  const auto [slip, told, meant] = GENERATE(table<std::string, std::string, std::string>({
      {"!(a && b)", "3:9: warning: rule 'r' is applied at the first step", "next[0] (!(a && b))"},
      {"a -> next b", "is applied at the first step", "always a -> next b"},
      {"!a && within[2] b", "is applied at the first step", "(!within[2] a) && within[3] b"},
      {"never a -> b", "3:17: warning: 'never f -> g' means", "never (a -> b)"},
      {"never (a) -> (b)", "'never f -> g' means", "never ((a) -> (b))"},
      {"always !b", "The rules leave b only one value", "always a -> !b"},
  }));
  const Desk desk;
  const auto said_of = [&](const std::string& formula) {
    desk.write("r.txt", "output a\noutput b\nrule r: " + formula);
    const Outcome run = desk.type("shieldsynth r.txt");
    CHECK(run.code == 0);
    return run.out + run.err;
  };
  CHECK_CONTAINS(said_of(slip), told);
  CHECK_FALSE(said_of(meant).find(told.substr(told.rfind(':') + 1)) != std::string::npos);
}

TEST_CASE("a file or a word in the wrong place is named for what it is") {
  const auto [command, code, told] = GENERATE(table<std::string, int, std::string>({
      {"good.txt -o s.sv", 0, "For the shield itself, add -o NAME.v"},
      {"good.txt -o s.sv && shieldsynth verify good.txt --shield s.sv", 2, "this is the harness"},
      {"good.txt -o s.h && shieldsynth verify good.txt --shield s.h", 2, "only Verilog and AIGER"},
      {"chek good.txt", 2, "did you mean 'check'?"},
      {"site.csv on_map.txt", 2, "a CSV map is read by"},
      {"site.geojson on_map.txt", 2, "a GeoJSON map is read by"},
  }));
  const Desk desk;
  desk.write("site.csv", "from,to\n1,2\n");
  desk.write("site.geojson", "{}");
  desk.write("on_map.txt", "rule r: never loc == 2\n");
  const Outcome run = desk.type("shieldsynth " + command);
  CHECK(run.code == code);
  CHECK_CONTAINS(run.out + run.err, told);
  CHECK(run.err.find("unknown name") == std::string::npos);
}

TEST_CASE("a point that may group thousands is refused only where both readings are values") {
  const Desk desk;
  desk.write("r.txt", "input wide : 0..5000\noutput low : 0..9\n");
  desk.write("doubt.csv", "wide;low\n2.000;2\n");
  desk.write("clear.csv", "wide;low\n2;2.000\n");
  CHECK_CONTAINS(desk.type("shieldsynth simulate r.txt --trace doubt.csv").err,
                 "2:1: error: '2.000' could be 2 or 2000");
  CHECK_CONTAINS(desk.type("shieldsynth simulate r.txt --trace clear.csv").out, "\n2,2,2,");
}

TEST_CASE("a line that does not parse writes no report over a file that it names") {
  const Desk desk;
  CHECK(desk.type("shieldsynth verify good.txt --shield=shield.v --bad --report shield.v").code ==
        2);
  desk.check_untouched();
}

TEST_CASE("names in any script can be read in the header, and controls cannot reach it") {
  const Desk desk;
  desk.write("r.txt", "output at : {北, Юг, \"a\xE2\x80\xA8z\"}\n");
  CHECK(desk.type("shieldsynth r.txt -o s.v -o s.h -o s.py && iverilog s.v && python3 s.py && "
                  "cc -Wall -Werror -fsyntax-only s.h")
            .code == 0);
  CHECK_CONTAINS(desk.read("s.v"), "北=0, Юг=1, a_z=2");
}

}  // namespace
}  // namespace shieldsynth::test

// The C header as its users call it.
#include <fmt/format.h>

#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"

namespace shieldsynth::test {
namespace {

/// Compiles `body` as the `main` of a strict C program and of a C++ one, and runs both.
void run_with_header(const std::string& spec, const std::string& options, const std::string& body) {
  const Scratch scratch;
  scratch.write("spec.txt", spec);
  succeed(scratch, shell_quoted(program()) + " spec.txt -o shield.h " + options);
  scratch.write("main.c",
                "#include <assert.h>\n#include <errno.h>\n#include \"shield.h\"\n"
                "#include \"shield.h\"\nint main(void) {\n" +
                    body + "\n}\n");
  for (const char* compiler : {"gcc -std=gnu99", "g++ -std=c++20 -x c++"}) {
    succeed(
        scratch,
        fmt::format("{} -Wall -Wextra -Wconversion -pedantic -Werror main.c && ./a.out", compiler));
  }
}

}  // namespace

TEST_CASE("the C header has the documented names", "[c]") {
  run_with_header(read_file(source_path("examples/fpga/traffic.txt")), "", R"(
    shield_state state;
    shield_out out;
    shield_in in = {.emergency = true, .highway = SHIELD_HIGHWAY_GREEN, .farm = SHIELD_FARM_RED};
    shield_init(&state);
    assert(sizeof state == SHIELD_STATE_BYTES);
    assert(!shield_allows(&state, &in));
    shield_step(&state, &in, &out);
    assert(out.highway_safe != SHIELD_HIGHWAY_GREEN && out.farm_safe == SHIELD_FARM_RED);
    assert(out.deviating && out.recovering);)");
}

TEST_CASE("a number too wide for its signal is never cut down to a valid one", "[c]") {
  run_with_header(
      "input level : 0..15\noutput steer : -6..6\noutput gear : {a, b, c, d}\n"
      "rule r: always level == 15 -> steer < 0\n",
      "--kind permissive", R"(
    shield_state state;
    shield_out out;
    shield_in high = {16, 3, 0}, right = {0, 17, 0}, left = {0, -127, 0}, odd = {0, 0, 5};
    shield_init(&state);
    shield_step(&state, &high, &out);
    assert(out.steer_safe == -1);
    shield_step(&state, &right, &out);
    assert(out.steer_safe == 6 && out.deviating);
    shield_step(&state, &left, &out);
    assert(out.steer_safe == -6 && out.deviating);
    assert(!shield_allows(&state, &odd));
    shield_step(&state, &odd, &out);
    assert(out.gear_safe == SHIELD_GEAR_D && out.deviating && out.recovering);)");
}

TEST_CASE("signals may be named like anything in C", "[c]") {
  run_with_header(
      "dfa 2 7 3 1 1 2\n1\n2\n1 1 -8\n1 2 8\n1 int\n2 int_1\n3 state\n4 errno\n5 a*/b\n6 _Bool\n"
      "7 uint8_t\n8 class\n9 deviating\n10 SHIELD_STATE_BYTES\n",
      "", R"(
    shield_state state;
    shield_out out;
    shield_in in = {.int_2 = 0, .int_1 = 0, .state = 0, .errno_1 = 0, .a__b = 0, .s_Bool = 0,
                    .uint8_t_1 = 0, .class_1 = 1, .deviating = 1, .SHIELD_STATE_BYTES_1 = 0};
    shield_init(&state);
    shield_step(&state, &in, &out);
    assert(!out.class_safe && out.deviating_safe && out.deviating);)");
}

TEST_CASE("the port options name the C header's parts, and alike values stay apart", "[c]") {
  run_with_header("output mode : {on, ON, off}\nrule r: never mode == ON\n",
                  "--module guard --suffix _ok --no-status", R"(
    guard_state state;
    guard_out out;
    guard_in in = {GUARD_MODE_ON_1};
    guard_init(&state);
    guard_step(&state, &in, &out);
    assert(sizeof out == 1 && GUARD_MODE_ON == 0 && out.mode_ok != GUARD_MODE_ON_1);)");
}

}  // namespace shieldsynth::test

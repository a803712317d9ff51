// What the reader makes of words, times, loops, defs, variables, flights and steering.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <functional>

#include "language_support.hpp"
#include "shieldsynth/base/text.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/observe/observers.hpp"
#include "support/scratch.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

template <class Items, class Text>
std::string spaced(const Items& items, Text text) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const auto& item : items) texts.push_back(std::invoke(text, item));
  return fmt::format("{}", fmt::join(texts, " "));
}

/// The values of the last variable, for a value of the first signals in each step.
std::string last_variable(const std::string& text, const std::vector<Values>& steps) {
  const Specification specification = read_specification({text});
  const Observers observers = observe(specification, Context());
  ir::Interpreter run(observers.module);
  return spaced(steps, [&](Values inputs) {
    inputs.resize(observers.module.inputs.size());
    run.evaluate(inputs);
    const Bits code = run.value(observers.variables.back().bits);
    run.advance();
    return specification.variables.back().signal.type.wide_text(code);
  });
}

std::string constant_of(const std::string& lines, const LoadOptions& options = {}) {
  const Specification read = read_specification(
      {lines + "\noutput o : -0x4000000000000000..0x4000000000000000 from K"}, options);
  return fmt::to_string(read.signals.back().from.value());
}

}  // namespace

TEST_CASE("a time is an exact number of steps", "[language][statements]") {
  CHECK(constant_of("clock 100 MHz\nconst K = 2 us") == "200");
  CHECK(constant_of("const K = 1.5ms + 40 ns\nclock 100MHz") == "150004");
  CHECK(constant_of("clock 32.768 kHz\nconst K = 1 h - 10 min") == "98304000");
  CHECK(constant_of("clock 0.1 Hz\nconst K = 30 s") == "3");
  CHECK(constant_of("clock 10 ms\nconst K = 0.07 s") == "7");
  CHECK(constant_of("clock 3 GHz\nclock 3000 MHz\nconst K = 5 µs") == "15000");
  CHECK(constant_of("const F = 1\nclock F MHz\nconst K = 1",
                    {.defines = {{"F", "50"}, {"K", "3 ms"}}}) == "150000");
}

TEST_CASE("constants take the operators of formulas", "[language][statements]") {
  CHECK(constant_of("const K = -7 / 2 * 10 + -7 % 2") == "-39");
  CHECK(constant_of("const K = min(4, 2, 9) + max(-1, -5) + abs(-10)") == "11");
  CHECK(constant_of("const BIG = 5 >= 4 && !(1 != 1)\nconst K = BIG ? 2 : 3") == "2");
  CHECK(constant_of("def square(n) = n * n\nconst K = sum(i in 1..4: square(square(i)))") == "354");
}

TEST_CASE("arrays and loops put each index into names", "[language][statements]") {
  const Specification read = read_specification({R"(
const N = 3
output g[N] : 0..7 from {4, 5, 6} safe 1
input m[2][2]
for i in 0..N - 1 {
  const NEXT = (i + 1) % N
  input r
  def idle = !r
  for j in i + 1..N - 1 { rule apart: never g[i] == g[j] }
  rule turn: always idle && r[NEXT] -> g[NEXT] > i
}
for s in {m_0_1, r_2} { assume low: never s })"});
  CHECK(spaced(read.signals, &Signal::name) == "m_0_0 m_0_1 m_1_0 m_1_1 r_0 r_1 r_2 g_0 g_1 g_2");
  CHECK((read.signals.back().from == 6 && read.signals.back().safe == 1));
  CHECK(spaced(read.rules, &Rule::name) == "apart_0_1 apart_0_2 turn_0 apart_1_2 turn_1 turn_2");
  CHECK(read.rules[3].text == "never g[1] == g[2]");
  CHECK(read.rules[5].text == "always idle && r[0] -> g[0] > 2");
  CHECK(fmt::format("{}", fmt::join(names_in(read.rules[5]), " ")) == "g_0 r_0 r_2");
  CHECK(spaced(read.assumptions, &Rule::text) == "never m_0_1 never r_2");
}

TEST_CASE("defs and indices mean what is written out", "[language][statements]") {
  const auto [first, second] = GENERATE(table<std::string, std::string>({
      {"holds(a, b || c)", "always a -> next (b || c)"},
      {"holds(c, a)", "always c -> next a"},
      {"always both -> c", "always (a || b) -> c"},
      {"always twice(x - 1) == 4", "always x == 3"},
      {"always first(g)", "always g_0"},
      {"always sum(i in 0..2: g[i]) <= 1", "always g_0 + g_1 + g_2 < 2"},
      {"always any(i in 0..2: x == i && g[i])",
       "always x == 0 ? g_0 : x == 1 ? g_1 : x == 2 && g_2"},
      {"all(i in 0..2: always i > 0 ? g[i - 1] || !g[i] : a)",
       "always a && g_2 <= g_1 && g_1 <= g_0"},
      {"always any(i in 1..1 - 1: a) || all(i in 1..1 - 1: a) && b", "always b"},
      {"always once[1] && once[1] once[0]", "always once_1 && (once_0 || prev(once_0))"},
      {"always since since held", "held && always held || since"},
  }));
  CHECK(mean_the_same(R"(
output a, b, c, g[3], once[2], since, held
output x : 0..3
def holds(a, b) = always a -> next b
def both = a || b
def twice(n) = 2 * n
def first(array) = array[0])",
                      first, second));
}

TEST_CASE("words of any width are compared, selected and kept", "[language][statements]") {
  const std::string words = "input d : bits[200]\noutput o\n";
  const Bits big = (Bits(0xAB) << 192) | 7;
  const std::string written = "0x" + big.hexadecimal();
  const std::vector<Values> steps{{big}, {big}, {7}, {big ^ (Bits(1) << 130)}};
  CHECK(last_variable(words + "var v = d == " + written, steps) == "true true false false");
  CHECK(last_variable(words + "const K = " + big.decimal() + "\nvar v = K != d", steps) ==
        "false false true true");
  CHECK(last_variable(words + "var v = d in {7, " + written + "}", steps) ==
        "true true true false");
  CHECK(last_variable(words + "var v = stable(d)", steps) == "false true false false");
  CHECK(last_variable(words + "var v : 0..999 = d[199:192] + d[130]", steps) == "171 171 0 172");
  CHECK(last_variable(words + "var v = d[199:8][184] && d[199:100] != d[99:0]", steps) ==
        "true true false true");
  CHECK(last_variable(words + "var v : bits[200] from 9 = d[130] ? 0 : d == 7 ? d : prev(v)",
                      steps) == "0x9 0x9 0x7 0x0");
  CHECK(last_variable(
            "input u : 0..0xFFFFFFFFFFFFFFFF\ninput s : -0x8000000000000000..0x7FFFFFFFFFFFFFFF\n"
            "output o\nvar v = u - s == 0x17FFFFFFFFFFFFFFF",
            {{UINT64_MAX, 1ULL << 63U}, {UINT64_MAX, 0}}) == "true false");
}

TEST_CASE("variables are put in order, and may read any under prev", "[language][statements]") {
  const std::string text = R"(
input go
output o
var mode : {idle, busy, done} = count == 2 ? done : go ? busy : prev(mode) == done ? idle : prev(mode)
var count : 0..3 = prev(mode) == busy ? prev(count) + 1 : 0)";
  const Specification read = read_specification({text});
  CHECK(spaced(read.variables, [](const ComputedVariable& v) { return v.signal.name; }) ==
        "count mode");
  CHECK(spaced(read.rules, &Rule::name) == "count_valid");
  CHECK(last_variable(text, {{0}, {1}, {0}, {0}, {0}}) == "idle busy busy done idle");
}

TEST_CASE("legs, crossings and distances are those of the map", "[language][statements]") {
  const std::string site = R"(
map site {
  waypoints a, b, c, d, lost
  a -- b length 30
  b -- c length 500
  c -> d length 7
  zone near = a
  zone far = c, d
}
)";
  const std::vector<Values> tour{{1}, {2}, {2}, {1}, {0}, {1}};
  const auto flown = [&](const std::string& from, const std::string& variable) {
    return last_variable(site + "output loc : site " + from + "\nvar v " + variable, tour);
  };
  CHECK(flown("from a", ": 0..999 = leg(loc)") == "30 500 0 500 30 30");
  CHECK(flown("", ": 0..999 = leg(loc)") == "0 500 0 500 30 30");
  CHECK(flown("from a", ": 0..999 = prev(leg(loc))") == "0 30 500 0 500 30");
  CHECK(flown("", ": 0..999 = prev(leg(loc))") == "0 0 500 0 500 30");
  CHECK(flown("from a", "= loc crosses near") == "true false false false true true");
  CHECK(flown("", "= loc crosses near") == "false false false false true true");
  CHECK(flown("", ": 0..999 = min(distance(loc, d), 999)") == "507 7 7 507 537 507");
  CHECK(flown("", ": 0..999 = min(distance(loc, far), 999)") == "500 0 0 500 530 500");
  CHECK(flown("", "= distance(loc, lost) > 1000000000") == "true true true true true true");
}

TEST_CASE("a leg crosses a zone that neither end is in", "[language][statements]") {
  const Scratch scratch;
  const std::string path =
      scratch.write("site.geojson", R"({"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "w"}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
{"type": "Feature", "properties": {"name": "e"}, "geometry": {"type": "Point", "coordinates": [0.02, 0]}},
{"type": "Feature", "properties": {"name": "n"}, "geometry": {"type": "Point", "coordinates": [0, 0.02]}},
{"type": "Feature", "properties": {"name": "m"}, "geometry": {"type": "Point", "coordinates": [0.01, 0.001]}}]})");
  CHECK(last_variable("map site from \"" + path +
                          "\" {\nn -- w -- e\nzone z = 300 around m\n}\n"
                          "output loc : site\nvar v = loc crosses z",
                      {{1}, {0}, {2}, {0}, {0}, {1}}) == "false true false false false true");
}

TEST_CASE("settings and steering arrive as plain data", "[language][statements]") {
  const Specification read = read_specification(
      {R"(
kind k-stabilizing
input clear[2]
output a, b[2]
output motor : {up, down, stop} safe stop
priority motor, b
for i in 0..1 {
  latch tripped until clear[i]
  prefer calm: tripped && design(motor) == up -> b[i] == design(b[i])
})",
       "split\nlatch ever\noutput last\npriority in order\nrule r: always ever -> !last"});
  CHECK(read.kind == Kind::k_stabilizing);
  CHECK(read.split);
  CHECK((read.signals[5].safe == 2));
  CHECK(fmt::format("{}", fmt::join(read.priority, " ")) == "motor b_0 b_1 a last");
  CHECK(spaced(read.latches, [](const FaultLatch& l) {
          return l.name + ":" + l.until.value_or("");
        }) == "tripped_0:clear_0 tripped_1:clear_1 ever:");
  CHECK(spaced(read.preferences, &Preference::name) == "calm_0 calm_1");
  CHECK(read.preferences[1].text == "tripped_1 && design(motor) == up -> b[1] == design(b[1])");
}

TEST_CASE("the hardware targets load with no warning", "[language][statements]") {
  const auto folder = need_shared("targets/hardware");
  if (!folder) return;
  int loaded = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
    if (entry.path().extension() != ".txt") continue;
    Diagnostics warnings;
    CHECK(!load_specification({entry.path().string()}, {}, Context(), warnings).rules.empty());
    CHECK(summarized(warnings).empty());
    ++loaded;
  }
  CHECK(loaded > 10);
}

TEST_CASE("an index of places agrees with counting from the start", "[language][statements]") {
  std::string text;
  for (std::size_t line = 0; line < 30; ++line)
    text += std::string(line * line % 211, 'x') + "é∈ y\n";
  const Source source{"s", text};
  const Locator locator(source);
  std::size_t line = 1;
  std::size_t column = 1;
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (is_utf8_continuation(text[offset])) continue;
    const Location found = locator.locate(std::string_view(source.text).substr(offset, 1));
    if (found.line != line || found.column != column) FAIL("offset " << offset);
    if (found.quote != source.locate(offset).quote) FAIL("quote at " << offset);
    column = text[offset] == '\n' ? 1 : column + 1;
    line += text[offset] == '\n' ? 1 : 0;
  }
  CHECK(line == 31);
}

}  // namespace shieldsynth::test

// Every output format, run in its real tools, answers as the circuit's evaluator does.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <sstream>

#include "hardware_support.hpp"
#include "subjects.hpp"
#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/random_fleet.hpp"
#include "support/random_specs.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

struct Family {
  std::vector<Subject> subjects;
  std::vector<SpecTexts> texts;  ///< By subject.

  /// False if there is no such shield.
  bool add(const SpecTexts& spec, Kind kind, std::uint64_t seed) {
    try {
      Synthesis synthesis = synthesize(read_specification(spec), {.kind = kind}, Context());
      if (!synthesis.shield) return false;
      std::vector<Values> trace = random_trace(*synthesis.shield, 600, seed);
      subjects.push_back({fmt::format("s{}_seed{}", subjects.size(), seed),
                          std::move(*synthesis.shield), std::move(trace)});
      texts.push_back(spec);
      return true;
    } catch (const Error& error) {
      if (error.status() != Status::error) throw;
      return false;
    }
  }
  [[nodiscard]] std::string files(const std::string& extension) const {
    std::string list;
    for (const Subject& subject : subjects) list += " " + subject.name + extension;
    return list;
  }
};

Family make_family() {
  std::uint64_t seed = first_seed();
  Family family;
  for (const Kind kind : {Kind::admissible, Kind::k_stabilizing, Kind::permissive}) {
    for (const auto generate :
         {random_dfa_spec, random_wide_dfa_spec, random_language_spec, random_language_spec,
          random_language_spec, random_comparison_spec, random_wide_language_spec}) {
      const std::uint64_t last = seed + 1000;
      while (++seed < last && !family.add(generate(seed), kind, seed)) continue;
      REQUIRE(seed < last);
    }
  }
  const auto file = [](const std::string& name) { return read_file(source_path(name)); };
  REQUIRE(
      family.add({file("bench/data/uav/map15/rule1.dfa"), file("bench/data/uav/map15/rule3.dfa")},
                 Kind::admissible, ++seed));
  REQUIRE(family.add({"input level : -300..70000\noutput steer : -128..127\noutput power : 0..255\n"
                      "rule low: always level < 20000 -> power < 100 && next steer > -20\n"},
                     Kind::admissible, ++seed));
  REQUIRE(family.add({"input a\noutput b\n"}, Kind::admissible, ++seed));
  REQUIRE(family.add({grid_fleet_spec(5, 4)}, Kind::permissive, ++seed));
  for (const Kind kind : {Kind::admissible, Kind::permissive}) {
    REQUIRE(family.add({"map line {\n waypoints 0..5\n 0 -- 1 -- 2 -- 3 -- 4 -- 5\n}\n"
                        "input here : line\ninput low\noutput loc : line at here\n"
                        "rule fence: never loc in 4..5\n"
                        "rule near: always low -> throughout[2] loc in 0..2\n"},
                       kind, ++seed));
  }
  REQUIRE(family.add({file("specs/uav/map15.txt"), file("specs/uav/patrol.txt")}, Kind::permissive,
                     ++seed));
  REQUIRE(
      family.add({"input r[5]\noutput g[5]\nrule one: always sum(i in 0..4: g[i]) <= 1\n"
                  "for i in 0..4 {\ngoal answer: always r[i] -> eventually g[i] patience i\n}\n"},
                 Kind::permissive, ++seed));
  return family;
}

const Family& the_family() {
  static const Family family = make_family();
  return family;
}

/// Runs `simulate` on each subject's own text and trace.
void simulate_all(const Scratch& scratch, const Family& family, const std::string& extension) {
  for (std::size_t i = 0; i < family.subjects.size(); ++i) {
    const Subject& subject = family.subjects[i];
    std::vector<std::string> cells;
    for (const Signal& signal : subject.signals()) cells.push_back(signal.name);
    std::string csv = fmt::format("{}\n", fmt::join(cells, ","));
    for (const Values& letter : subject.trace) {
      for (std::size_t s = 0; s < cells.size(); ++s) {
        cells[s] = subject.signals()[s].type.wide_text(letter[s]);
      }
      csv += fmt::format("{}\n", fmt::join(cells, ","));
    }
    std::string command = fmt::format("{} simulate --kind {} --trace {} -o {}.{}",
                                      shell_quoted(program()), kind_name(subject.shield.kind),
                                      scratch.write("trace.csv", csv), subject.name, extension);
    for (std::size_t t = 0; t < family.texts[i].size(); ++t) {
      command += " " + scratch.write(fmt::format("spec{}", t + 1), family.texts[i][t]);
    }
    succeed(scratch, command);
  }
}

/// The table that `simulate` wrote, in the form of `Subject::answers`.
std::string answers_in_csv(const Subject& subject, const std::string& csv) {
  std::istringstream rows(csv);
  std::string row;
  std::getline(rows, row);
  std::string text;
  while (std::getline(rows, row)) {
    std::istringstream cells(row);
    std::string cell;
    for (std::size_t i = 0; i < subject.signals().size(); ++i) std::getline(cells, cell, ',');
    for (const Signal& signal : subject.signals()) {
      if (!signal.is_output()) continue;
      std::getline(cells, cell, ',');
      Code code = 0;
      while (code < 256 && signal.type.text(code) != cell) ++code;
      text += " " + (code < 256 ? std::to_string(code) : cell);
    }
    for (std::size_t i = 0; i < subject.flags().size(); ++i) {
      std::getline(cells, cell, ',');
      if (i == 2) cell = row.substr(row.rfind(',') + 1);  // It comes after the reason.
      text += " " + (cell == "true" ? "1" : cell == "false" ? "0" : cell);
    }
    text += '\n';
  }
  return text;
}

}  // namespace

TEST_CASE("the random subjects cover every type and mode", "[agreement]") {
  std::set<std::string> seen;
  for (const Subject& subject : the_family().subjects) {
    for (const Signal& signal : subject.signals()) {
      seen.insert(fmt::format("type {}", static_cast<int>(signal.type.kind)));
      if (signal.type.is_signed()) seen.insert("signed");
    }
    if (subject.flags().size() == 3 && subject.answers(false).ends_with("1\n")) {
      seen.insert("broken assumption");
    }
  }
  CHECK(seen == std::set<std::string>{"type 0", "type 1", "type 2", "type 3", "signed",
                                      "broken assumption"});
}

TEST_CASE("C headers agree with the evaluator, all in one program", "[agreement][c]") {
  const Family& family = the_family();
  const Scratch scratch;
  write_subjects(scratch, family.subjects, "h");
  scratch.write("main.c", c_driver(family.subjects));
  succeed(scratch, "gcc -std=c99 -fsanitize=undefined -fno-sanitize-recover main.c && ./a.out");
  check_answers(scratch, family.subjects, true);

  std::string uses;
  for (const Subject& subject : family.subjects) {
    uses += fmt::format(
        "#include \"{0}.h\"\n"
        "bool use_{0}({0}_state *state, const {0}_in *in, {0}_out *out) {{\n"
        "  {0}_step(state, in, out);\n"
        "  const bool allowed = {0}_allows(state, in);\n"
        "  {0}_init(state);\n  return allowed;\n}}\n",
        subject.name);
  }
  scratch.write("uses.c", uses);
  const std::string strict = " -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror uses.c";
  for (const std::string compiler :
       {"gcc -std=c99", "clang -std=c99", "g++ -std=c++11 -x c++", "clang++ -std=c++20 -x c++"}) {
    succeed(scratch, fmt::format("{} -fsyntax-only{}", compiler, strict));
  }
  // cppcheck 2.10 takes `x != 0` to hold wherever `a && x == 0` does not.
  succeed(scratch,
          "cppcheck -q --error-exitcode=1 --enable=warning,style,performance,portability "
          "--suppress=knownConditionTrueFalse uses.c");

  // On a Cortex-M0 it needs no symbol from any library, and no writable data.
  succeed(scratch, "arm-none-eabi-gcc -std=c99 -mcpu=cortex-m0 -Os -ffreestanding -c" + strict);
  CHECK(succeed(scratch, "arm-none-eabi-nm uses.o | cut -c10 | tr t T | LC_ALL=C sort -u") ==
        "T\nr\n");
}

TEST_CASE("Python modules agree with the evaluator, and are typed", "[agreement][python]") {
  const Family& family = the_family();
  const Scratch scratch;
  write_subjects(scratch, family.subjects, "py");
  succeed(scratch, driver_command("python3", "run_modules.py") + family.files(""));
  check_answers(scratch, family.subjects, true);
  // The linters are slow, so they get a sample.
  const std::string sample = " s2_*.py s11_*.py s2[0-9]_*.py";
  succeed(scratch, "flake8 -j1 --isolated --max-line-length 100" + sample);
  succeed(scratch, "mypy --strict" + sample);
}

TEST_CASE("Verilog, VHDL and both forms of AIGER agree with the evaluator", "[agreement][aiger]") {
  const std::string extension = GENERATE("v", "vhd", "aag", "aig");
  if (extension == "vhd" && !need_tool("ghdl")) return;
  std::vector<Bench> benches;
  for (const Subject& subject : the_family().subjects) {
    benches.push_back({subject.shield, {.module = subject.name, .reset = Reset::none}});
    for (const Values& letter : subject.trace) benches.back().stimuli.push_back({letter});
  }
  check_benches(benches, extension);
}

TEST_CASE("ABC reads the binary AIGER, with its symbols", "[agreement][aiger]") {
  const Family& family = the_family();
  const Scratch scratch;
  write_subjects(scratch, family.subjects, "aig");
  std::string script;
  for (const Subject& subject : family.subjects) {
    script += fmt::format("&r {0}.aig\nread {0}.aig\nwrite_blif {0}.blif\n", subject.name);
  }
  succeed(scratch, "berkeley-abc -f " + scratch.write("read.abc", script));
  for (const Subject& subject : family.subjects) {
    const Signal& last = subject.signals().back();
    CHECK_CONTAINS(scratch.read(subject.name + ".blif"),
                   last.name + (last.type.width() > 1 ? "_safe[1] " : "_safe "));
  }
}

TEST_CASE("simulate agrees with the evaluator", "[agreement][simulate]") {
  const Family& family = the_family();
  const Scratch scratch;
  simulate_all(scratch, family, "csv");
  for (const Subject& subject : family.subjects) {
    scratch.write(subject.name + ".answers",
                  answers_in_csv(subject, scratch.read(subject.name + ".csv")));
  }
  check_answers(scratch, family.subjects, false);
}

TEST_CASE("the page's shield agrees with the evaluator, in Chromium", "[agreement][page]") {
  const std::string python = browser_python();
  if (python.empty()) return;
  const Family& family = the_family();
  const Scratch scratch;
  simulate_all(scratch, family, "html");
  succeed(scratch, driver_command(python, "run_pages.py") + family.files(""));
  check_answers(scratch, family.subjects, true);
}

}  // namespace shieldsynth::test

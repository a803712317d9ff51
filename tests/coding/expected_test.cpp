// The figures of the published cases, from the product and from the plain solver.
#include "support/expected.hpp"

#include "plain/solver.hpp"
#include "support/catch.hpp"
#include "support/cross_check.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

std::string as_in_table(std::optional<unsigned> figure) {
  return figure ? std::to_string(*figure) : "null";
}

}  // namespace

TEST_CASE("every row of expected.tsv has its figures", "[expected]") {
  const test::Scratch scratch;
  const std::vector<test::ExpectedRow> rows = test::expected_rows(scratch);
  CHECK(rows.size() >= 28);
  for (const test::ExpectedRow& row : rows) {
    INFO(row.name);
    const RuleAutomata specification = test::load(row.files);
    const ExplicitSynthesis admissible = synthesize_explicitly(specification, {});
    if (row.states == "unrealizable") {
      CHECK(admissible.status == Status::unrealizable);
      continue;
    }
    CHECK(admissible.status == Status::ok);
    CHECK(std::to_string(admissible.figures.states) == row.states);
    CHECK(as_in_table(admissible.figures.k) == row.k);
    CHECK(as_in_table(admissible.figures.l) == row.l);
    const ExplicitSynthesis stabilizing =
        synthesize_explicitly(specification, {.kind = Kind::k_stabilizing});
    CHECK((stabilizing.status == Status::no_bound ? "none" : as_in_table(stabilizing.figures.k)) ==
          row.k_stabilizing);
  }
}

TEST_CASE("the plain solver has the figures of the smaller rows", "[plain]") {
  const test::Scratch scratch;
  int solved = 0;
  for (const test::ExpectedRow& row : test::expected_rows(scratch)) {
    if (row.states == "unrealizable" || std::stoi(row.states) > 45) continue;
    INFO(row.name);
    const RuleAutomata specification = test::load(row.files);
    const plain::Arena arena(specification, SIZE_MAX);
    CHECK(std::to_string(arena.minimal.size()) == row.states);
    for (const bool only_maximal : {false, true}) {
      const plain::Solver admissible(arena, Kind::admissible, {only_maximal});
      CHECK(as_in_table(admissible.k()) == row.k);
      CHECK(as_in_table(admissible.l()) == row.l);
      const plain::Solver stabilizing(arena, Kind::k_stabilizing, {only_maximal});
      CHECK((stabilizing.status() == Status::no_bound ? "none" : as_in_table(stabilizing.k())) ==
            row.k_stabilizing);
    }
    ++solved;
  }
  CHECK(solved >= 14);
}

TEST_CASE("the shields of the smallest rows are ones that the plain solver permits", "[expected]") {
  const test::Scratch scratch;
  for (const test::ExpectedRow& row : test::expected_rows(scratch)) {
    if (row.states == "unrealizable" || std::stoi(row.states) > 16) continue;
    const RuleAutomata specification = test::load(row.files);
    const plain::Arena arena(specification, SIZE_MAX);
    for (const Kind kind : {Kind::admissible, Kind::k_stabilizing, Kind::permissive}) {
      INFO(row.name << " " << kind_name(kind));
      CHECK_EMPTY(test::cross_check(specification, arena, kind).mismatch);
    }
  }
}

TEST_CASE("the subset monitor of the paper's Example 1 has the transitions of Table 1", "[plain]") {
  const plain::Arena arena(test::parse({"dfa 4 0 2 1 1 4\n1\n4\n"
                                        "1 1 -1 -2\n1 2 1 2\n2 3 1 2\n3 1 1 2\n1 o1\n2 o2\n"}),
                           SIZE_MAX);
  const std::string names = "FST";  // States are numbered as they are reached.
  // After no beat, after half a beat and after a beat; `!` marks a misstep. For a half beat in
  // {F,T} the paper misprints {F,S,T}: nothing leads from F or T to T.
  const std::map<std::string, std::array<std::string, 3>> table{
      {"F", {"F", "FS!", "S"}},      {"S", {"T!", "T!", "T"}},     {"T", {"F!", "F!", "F"}},
      {"FS", {"F", "FST!", "ST"}},   {"ST", {"FT!", "FT!", "FT"}}, {"FT", {"F", "FS!", "FS"}},
      {"FST", {"F", "FST!", "FST"}},
  };
  const plain::Game game(arena, false, SIZE_MAX);
  plain::Monitor& monitor = game.monitor();
  const auto name_of = [&](int set) {
    std::string name;
    for (const int member : monitor.members(set)) name += names.at(member);
    return name;
  };
  REQUIRE(monitor.size() == 7);
  for (int set = 0; set < monitor.size(); ++set) {
    for (int output = 0; output < 4; ++output) {
      const plain::Monitor::Step step = monitor.steps(set, 0, 0).by_output[output];
      CHECK(name_of(step.next) + (step.misstep ? "!" : "") ==
            table.at(name_of(set))[(output + 1) / 2]);
    }
  }
}

}  // namespace shieldsynth

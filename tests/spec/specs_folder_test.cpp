// The files of specs/, against the table of known figures and the published benchmarks.
#include <map>

#include "language_support.hpp"
#include "shieldsynth/automata/safety_game.hpp"
#include "support/expected.hpp"
#include "support/paths.hpp"
#include "support/skip.hpp"

namespace shieldsynth::test {
namespace {

struct Counterpart {
  std::string file;
  LoadOptions options;
};

/// The file of specs/ that says what a published AMBA or pattern file does, if there is one.
std::optional<Counterpart> counterpart_of(const std::string& stem) {
  const std::map<std::string, std::string> fixed{{"absence1_globally", "absence_globally"},
                                                 {"absence2_beforeR", "absence_before"},
                                                 {"absence3_afterQ", "absence_after"},
                                                 {"absence4_betweenQandR", "absence_between"},
                                                 {"absence5_afterQuntilR", "absence_after_until"},
                                                 {"existance2_beforeR", "existence_before"},
                                                 {"existance4_betweenQandR", "existence_between"}};
  const std::map<std::string, std::string> bounded{
      {"existance1_eventually", "patterns/existence_globally"},
      {"existance3_afterQ", "patterns/existence_after"},
      {"existance5_afterQuntilR", "patterns/existence_after_until"},
      {"amba_g9_eventually", "amba/g9"}};
  const auto path = [](const std::string& name) { return source_path("specs/" + name + ".txt"); };
  if (fixed.contains(stem)) return Counterpart{path("patterns/" + fixed.at(stem))};
  for (const auto& [prefix, name] : bounded) {
    if (!stem.starts_with(prefix)) continue;
    return Counterpart{path(name), {.defines = {{"BOUND", stem.substr(prefix.size())}}}};
  }
  if (!stem.starts_with("amba_")) return std::nullopt;
  return Counterpart{path("amba/" + stem.substr(5, stem.find('_', 5) - 5))};
}

/// The files that say in the language what `bench/data/uav/MAP/ruleN.dfa` do.
std::vector<std::string> uav_files(const ExpectedRow& row, const std::string& folder) {
  const std::map<std::string, std::string> rules{{"rule2", "link"},      {"rule3", "roz"},
                                                 {"rule4", "adversary"}, {"rule5a", "ugs1"},
                                                 {"rule5b", "ugs2"},     {"rule6", "home"}};
  std::vector<std::string> files;
  for (const std::filesystem::path dfa : row.files) {
    const std::string name =
        dfa.stem() == "rule1" ? dfa.parent_path().filename().string() : rules.at(dfa.stem());
    files.push_back(std::filesystem::path(folder) / (name + ".txt"));
  }
  return files;
}

void check_row_figures(const ExpectedRow& row, const RuleAutomata& specification) {
  const auto spelled = [](const auto& figure) { return figure ? std::to_string(*figure) : "null"; };
  const auto result = synthesize_explicitly(specification, {});
  REQUIRE(result.shield.has_value() == (row.states != "unrealizable"));
  if (!result.shield) return;
  CHECK(std::to_string(result.figures.states) == row.states);
  CHECK(spelled(result.figures.k) == row.k);
  CHECK(spelled(result.figures.l) == row.l);
}

}  // namespace

TEST_CASE("the UAV files give the known figures", "[language][specs]") {
  const Scratch scratch;
  int rows = 0;
  for (const ExpectedRow& row : expected_rows(scratch)) {
    if (!row.name.starts_with("map") || row.group == "misc") continue;
    INFO(row.name);
    check_row_figures(row, load(uav_files(row, source_path("specs/uav"))));
    ++rows;
  }
  CHECK(rows == 26);
}

TEST_CASE("the small examples have their known sizes", "[language][specs]") {
  const auto states = [](const std::string& name) {
    return synthesize_explicitly(load({source_path("specs/" + name)}), {}).figures.states;
  };
  CHECK(states("arbiter.txt") == 15);
  CHECK(states("three_beats.txt") == 3);
  CHECK(states("traffic.txt") == 4);
}

TEST_CASE("the AMBA and pattern files allow what the published ones do", "[language][specs]") {
  const Scratch scratch;
  if (!need_shared("corpus")) return;
  std::map<std::string, std::string> published;
  for (const ExpectedRow& row : expected_rows(scratch)) {
    if (row.group != "amba" && row.group != "ltl") continue;
    for (const std::filesystem::path file : row.files) published[file.stem()] = file;
  }
  CHECK(published.size() == 44);
  for (const auto& [stem, file] : published) {
    INFO(stem);
    const Counterpart ours = counterpart_of(stem).value();
    const RuleAutomata both = load({file, ours.file}, ours.options);
    const Alphabet& alphabet = *both.alphabet;
    CHECK(load({file}).alphabet->signals().size() == alphabet.signals().size());
    CHECK(same_traces(alphabet, without_dead_ends(alphabet, both.rules.at(0).automaton),
                      both.rules.at(stem == "amba_g8_2" ? 2 : 1).automaton));
  }
}

TEST_CASE("one assumption beside the published grid world makes it realizable", "[language]") {
  const auto walls = need_shared("corpus/rl/avoid_walls_shield.dfa");
  const auto bombs = need_shared("corpus/rl/bomb_shield.dfa");
  if (!walls || !bombs) return;
  const Scratch scratch;
  const std::string third = scratch.write(
      "open.txt",
      "assume way_out: never sensor_right && sensor_down && sensor_left && sensor_up\n");
  CHECK(!synthesize_explicitly(load({*walls, *bombs}), {}).shield);
  CHECK(synthesize_explicitly(load({*walls, *bombs, third}), {}).shield);
  CHECK(synthesize_explicitly(load({third, *walls, *bombs}), {}).shield);
}

}  // namespace shieldsynth::test

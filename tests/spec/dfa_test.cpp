#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/skip.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

std::string dfa_with(const std::string& edges, const std::string& names = "1 req\n2 gnt\n") {
  return "dfa 3 1 1 1 1 " + std::to_string(std::ranges::count(edges, '\n')) + "\n1\n3\n" + edges +
         names;
}

Diagnostics dfa_diagnostics(const std::vector<std::string>& texts) {
  std::vector<Source> sources;
  sources.reserve(texts.size());
  for (const std::string& text : texts) sources.push_back(decode_source("a.dfa", text));
  Diagnostics found;
  try {
    compile_rules(parse_specification(sources, {}, Context(), found), Context());
  } catch (const Error& error) {
    found.insert(found.end(), error.diagnostics().begin(), error.diagnostics().end());
  }
  return found;
}

bool dfa_allows(const RuleAutomata& specification, const std::vector<Letter>& trace) {
  StateId state = kInitialState;
  for (const Letter& letter : trace) {
    state = specification.rules[0].automaton.step(*specification.alphabet, state, letter);
    if (state == kNoState) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("a .dfa letter is unsafe if it has no edge or leads to a final state") {
  const RuleAutomata specification =
      test::parse({dfa_with("1 1 -1 -2\n1 2 1\n1 2 1 2\n2 1 2\n2 3 -2\n")});
  CHECK(dfa_allows(specification, {{0, 0}, {1, 0}, {0, 1}}));
  CHECK_FALSE(dfa_allows(specification, {{0, 1}}));
  CHECK_FALSE(dfa_allows(specification, {{1, 1}, {0, 0}}));
}

TEST_CASE("overlapping .dfa edges are refused with both lines, unless one may win") {
  const std::string text = dfa_with("1 1 1\n1 3 2\n");
  const Diagnostics found = dfa_diagnostics({text});
  REQUIRE(found.size() == 2);
  CHECK_CONTAINS(found[0].message, "lines 4 and 5 overlap: both match req=1 gnt=1");
  CHECK(found[1].where.line == 4);
  CHECK(dfa_allows(test::parse({text}, {.overlap = Overlap::first}), {{1, 1}}));
  CHECK_FALSE(dfa_allows(test::parse({text}, {.overlap = Overlap::last}), {{1, 1}}));
}

TEST_CASE("each quirk or fault of a .dfa file gets one diagnostic at its place") {
  const auto only = [](const std::vector<std::string>& texts) {
    const Diagnostics found = dfa_diagnostics(texts);
    REQUIRE(found.size() == 1);
    return render(found[0]);
  };
  const std::string good = dfa_with("1 1\n");
  CHECK_CONTAINS(only({"dfa 2000000000 0 1 1 1 9\n1\n2\n1 1\n1 p\n"}),
                 "a.dfa:1:1: warning: the header declares 2000000000 states");
  CHECK_CONTAINS(only({dfa_with("1 1\n", "1 req (x < 1)\n2 gnt (y < 2)\n")}),
                 "a.dfa:5:7: warning: text after a signal's name is ignored: the shield is "
                 "Boolean; give --predicates");
  CHECK_CONTAINS(only({good, dfa_with("1 1\n", "1 other\n2 req\n")}),
                 "warning: 'req' is an output here but an input");
  CHECK_CONTAINS(only({dfa_with("1 1 -3\n")}), "a.dfa:4:5: error: unknown signal '-3'");
  CHECK_CONTAINS(only({dfa_with("1 1 x\n")}), "a.dfa:4:5: error: expected a literal");
  CHECK_CONTAINS(only({"dfa 2 0 1 1 1 1\n1\n"}),
                 "error: the file is cut off before the final states");
  CHECK_CONTAINS(only({dfa_with("1 1\n", "1 req\n")}),
                 "error: the file ends without naming signal 2");
  CHECK_CONTAINS(only({"dfa 2 1 0 1 1 1\n1\n2\n1 1\n1 p\n"}),
                 "error: the specification has no outputs");
}

TEST_CASE("every published .dfa file reads, and four need --overlap") {
  const auto corpus = test::need_shared("corpus");
  if (!corpus) return;
  std::vector<std::string> overlapping;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*corpus)) {
    if (entry.path().extension() != ".dfa") continue;
    INFO(entry.path());
    CHECK(test::load({entry.path()}, {.overlap = Overlap::first}).rules.size() == 1);
    const Diagnostics found = dfa_diagnostics({read_source(entry.path()).text});
    if (std::ranges::count(found, Severity::error, &Diagnostic::severity) > 0) {
      overlapping.push_back(entry.path().lexically_relative(*corpus));
    }
  }
  sort_unique(overlapping);
  CHECK(overlapping == std::vector<std::string>{"amba/amba_g7.dfa", "map15/map.dfa",
                                                "map15/ugs1.dfa", "map31/map.dfa"});
}

}  // namespace shieldsynth

// Runs the examples of the pages on the language and on maps. A block marked `spec` must give a
// shield, or just the diagnostics of an `error` or `warning` block after it. A block whose mark
// ends in a file's name is that file. Each line of a `same` block has two formulas of one meaning.
#include <sstream>

#include "language_support.hpp"
#include "support/paths.hpp"
#include "support/scratch.hpp"

namespace shieldsynth::test {
namespace {

struct FencedBlock {
  std::string mark;
  std::string text;
};

std::vector<FencedBlock> fenced_blocks(const std::string& page) {
  std::vector<FencedBlock> blocks;
  std::istringstream lines(read_file(source_path(page)));
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) blocks.push_back({line.substr(3), ""});
    } else if (inside) {
      blocks.back().text += line + "\n";
    }
  }
  return blocks;
}

std::string diagnostics_of_example(const Scratch& scratch, const std::string& text) {
  Diagnostics diagnostics;
  try {
    const RuleAutomata specification =
        compile_rules(with_latches_as_inputs(load_specification({scratch.write("spec1", text)}, {},
                                                                Context(), diagnostics)),
                      Context());
    CHECK(synthesize_explicitly(specification, {.kind = Kind::permissive}).shield);
  } catch (const Error& error) {
    diagnostics = error.diagnostics();
  }
  for (Diagnostic& diagnostic : diagnostics) {
    diagnostic.where.file = std::filesystem::path(diagnostic.where.file).filename();
  }
  return diagnostics.empty() ? "" : summarized(diagnostics) + "\n";
}

}  // namespace

TEST_CASE("the examples in the docs do what the docs say", "[language][docs]") {
  const std::vector<FencedBlock> blocks =
      fenced_blocks(GENERATE("docs/language.md", "docs/maps.md", "docs/reals.md",
                             "docs/resuming.md", "docs/steering.md", "docs/goals.md"));
  REQUIRE(blocks.size() >= 2);
  const Scratch scratch;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const FencedBlock& block = blocks[i];
    INFO(block.text);
    if (block.mark == "spec") {
      const bool complains = i + 1 < blocks.size() &&
                             (blocks[i + 1].mark == "error" || blocks[i + 1].mark == "warning");
      const std::string expected = complains ? blocks[++i].text : "";
      CHECK(diagnostics_of_example(scratch, block.text) == expected);
    } else if (block.mark == "same") {
      std::istringstream lines(block.text);
      for (std::string line; std::getline(lines, line);) {
        INFO(line);
        const std::size_t is = line.find(" is ");
        CHECK(mean_the_same("output a, b, c\noutput x : 0..7", line.substr(0, is),
                            line.substr(is + 4)));
      }
    } else if (block.mark != "text") {
      REQUIRE(block.mark.find(' ') != std::string::npos);
      scratch.write(block.mark.substr(block.mark.find(' ') + 1), block.text);
    }
  }
}

}  // namespace shieldsynth::test

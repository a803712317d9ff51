#include "desk.hpp"

namespace shieldsynth::test {
namespace {

TEST_CASE("bad input gets its diagnostic, exit code and report, and changes no file") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"", "bad:1:1: error: ", "empty"},
      {"dfa 2 0 1 1 1 2\n1\n2\n1 1 1\n1", "bad:", "error: "},
      {"output o\nrule cut: always o &&", "bad:2:", "error: "},
      {kMalformedRules, "bad:2:18: error: ", "'p'"},
      {"dfa 2 0 1 1 1 2\n1\n2\n1 1 1\n1 2 -7\n1 o\n", "bad:5:", "7"},
      {"dfa 3 0 1 1 1 3\n1\n3\n1 1 1\n1 2\n2 1\n1 o\n", "bad:5:", "--overlap"},
      {"dfa 2 1 0 1 1 1\n1\n2\n1 1\n1 i\n", "bad:", "no outputs"},
      {std::string("\x7F"
                   "ELF\x02\x01\x01\0\0\0",
                   10),
       "bad:", "not a text file"},
  }));
  const Desk desk;
  desk.write("bad", text);
  const Outcome run = desk.type("shieldsynth bad -o shield.v --report report.json");
  CHECK(run.code == 2);
  CHECK(run.out.empty());
  CHECK_CONTAINS(run.err, place);
  CHECK_CONTAINS(run.err, cause);
  CHECK(desk.report()["status"] == "error");
  CHECK(desk.report()["diagnostics"].back()["file"] == "bad");
  desk.check_untouched();
}

TEST_CASE("bad usage is exit code 2, with a report") {
  const auto [words, cause] = GENERATE(table<std::string, std::string>({
      {"", "no specification"},
      {"gone.txt", "gone.txt: error: cannot read"},
      {".", "cannot read"},
      {"good.txt --bogus", "--bogus"},
      {"good.txt --kind best", "best"},
      {"good.txt --kind permissive --max-k 2", "permissive"},
      {"good.txt --max-k 0", "--max-k"},
      {"good.txt --timeout -1", "--timeout"},
      {"good.txt --max-memory lots", "lots"},
      {"good.txt -j 0", "--jobs"},
      {"good.txt --define N", "NAME=VALUE"},
      {"good.txt --module 'a b'", "'a b'"},
      {"good.txt -o x.pdf", "pdf"},
      {"good.txt -o -", "--format"},
  }));
  const Desk desk;
  const Outcome run = desk.type("shieldsynth " + words + " -o shield.v --report report.json");
  CHECK(run.code == 2);
  CHECK_CONTAINS(run.err, cause);
  CHECK(desk.report()["status"] == "error");
  desk.check_untouched();
}

}  // namespace
}  // namespace shieldsynth::test

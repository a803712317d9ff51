#include "shieldsynth/check/aiger_reader.hpp"

#include "shieldsynth/check/prove.hpp"
#include "shieldsynth/emit/aiger.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"
#include "support/scratch.hpp"
#include "support/specs.hpp"

namespace shieldsynth {
namespace {

constexpr const char* kHaltRule = "input stop\noutput go\nrule halt: always stop -> next !go\n";

Status status_of_aiger(const Specification& specification, const std::string& content) {
  const test::Scratch scratch;
  Diagnostics warnings;
  try {
    return prove(
               specification,
               load_candidate(scratch.write("s", content), specification, {}, Context(), warnings),
               {}, Context())
        .status;
  } catch (const Error& error) {
    return error.status();
  }
}

std::string aiger_error(const std::string& content) {
  try {
    read_aiger("s.aag", content, Context());
  } catch (const Error& error) {
    return render(error.diagnostics().at(0));
  }
  return "no error";
}

}  // namespace

TEST_CASE("AIGER from other tools is read", "[aiger]") {
  const Specification specification = test::read_specification({kHaltRule});
  // Sparse variables, gates out of order, a latch that starts at 1, and the inputs swapped.
  const std::string body = "aag 50 2 1 1 2\n20\n4\n6 5 1\n100\n100 8 1\n8 20 6\n";
  CHECK(status_of_aiger(specification, body + "i0 go\ni1 stop[0]\no0 go_safe\nc\nany text") ==
        Status::ok);
  CHECK(status_of_aiger(specification, body + "i1 go\ni0 stop\no0 go_safe\n") == Status::refuted);
  CHECK(status_of_aiger(specification, body + "i0 go\ni1 go\no0 go_safe\n") == Status::error);
  CHECK(status_of_aiger(specification,
                        "\xEF\xBB\xBF"
                        "aag 4 2 1 1 1\r\n2\r\n4\r\n6 2\r\n8\r\n8 4 7") == Status::ok);
  CHECK(status_of_aiger(specification, "aag 1 1 0 1 0\n2\n2\n") == Status::error);
}

TEST_CASE("bad AIGER is refused at its line", "[aiger]") {
  CHECK_CONTAINS(aiger_error("aag 1 1\n"), "s.aag:1: error: expected the five counts");
  CHECK_CONTAINS(aiger_error("aag 2 1 0 1 1\n2\n4\n4 2 6\n"),
                 "s.aag:4: error: the literal 6 is not defined");
  CHECK_CONTAINS(aiger_error("aag 3 1 0 1 2\n2\n4\n4 2 6\n6 2 4\n"), "depends on itself");
  CHECK_CONTAINS(aiger_error("aag 2 2 0 0 0\n2\n2\n"),
                 "s.aag:3: error: the literal 2 is defined twice");
  CHECK_CONTAINS(aiger_error("aag 1 1 0 0 0\n3\n"), "no literal of a variable");
  CHECK_CONTAINS(aiger_error("aag 1 0 1 0 0\n2 2 5\n"), "a latch starts at");
  CHECK_CONTAINS(aiger_error("aag 1 1 0 0 0 0 1\n2\n2\n"), "constraints");
  CHECK_CONTAINS(aiger_error("aag 1 1 0 0 0\n2\ni1 x\n"), "s.aag:3: error: expected the name");
  CHECK_CONTAINS(aiger_error("aig 2000000000 0 0 0 2000000000\n"), "too short");
  CHECK_CONTAINS(aiger_error("aig 2000000000 2000000000 0 0 0\n"), "limit");
  CHECK_CONTAINS(aiger_error("aig 2 1 0 1 1\n4\n\x07\x01"), "out of range");
}

TEST_CASE("AIGER that is cut off or has a byte changed never crashes the checker", "[aiger]") {
  const Shield shield = test::whole_shield(test::shield_of(test::parse({kHaltRule})));
  test::Dice dice(1);
  for (const std::string& whole :
       {emit_aiger_text(shield, {}, Context()), emit_aiger_binary(shield, {}, Context())}) {
    const std::string file = whole.substr(0, whole.find("\nc\n") + 1);
    for (std::size_t at = 4; at < file.size(); ++at) {
      std::string changed = file;
      changed[at] = static_cast<char>(dice.percent(70) ? '0' + dice.below(10) : dice.below(256));
      CHECK(status_of_aiger(shield.specification, changed) != Status::internal);
      CHECK(status_of_aiger(shield.specification, file.substr(0, at)) != Status::internal);
    }
  }
}

TEST_CASE("a long chain of gates and many latches need no deep stack", "[aiger]") {
  // 70 copies of the one latch, so more than two words of them, and then 200,000 idle gates.
  constexpr int kLatches = 70;
  constexpr int kGates = 200'000;
  std::string text = "aag 300000 2 70 1 200000\n2\n4\n";
  for (int n = 0; n < kLatches; ++n) text += std::to_string(6 + 2 * n) + " 2\n";
  const auto gate = [](int n) { return std::to_string(n < 0 ? 4 : 2 * (3 + kLatches + n)); };
  text += gate(kGates - 1) + "\n";
  for (int n = kGates; n-- > 0;) {
    text += gate(n) + " " + gate(n - 1) + " " + std::to_string(7 + 2 * (n % kLatches)) + "\n";
  }
  const test::Scratch scratch;
  const Specification specification = test::read_specification({kHaltRule});
  Diagnostics warnings;
  const Candidate candidate =
      load_candidate(scratch.write("s", text), specification, {}, Context(), warnings);
  for (const LetterMethod method : {LetterMethod::diagrams, LetterMethod::truth_tables}) {
    const Verdict verdict = prove(specification, candidate,
                                  {.method = method, .proof = ProofMethod::search}, Context());
    CHECK(verdict.status == Status::ok);
    CHECK(verdict.states == 4);
  }
}

}  // namespace shieldsynth

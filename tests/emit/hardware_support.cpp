#include "hardware_support.hpp"

#include <cstdlib>

#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {

std::uint64_t first_seed() {
  const char* first = std::getenv("SHIELDSYNTH_SEED");
  return first != nullptr ? std::stoull(first) : 0;
}

Shield whole_shield_of(const std::vector<std::string>& texts, const SynthesisOptions& options) {
  return synthesize(read_specification(texts), options, Context()).shield.value();
}

std::optional<Shield> whole_shield_if_any(const std::vector<std::string>& texts,
                                          const SynthesisOptions& options) {
  try {
    return synthesize(read_specification(texts), options, Context()).shield;
  } catch (const Error& error) {
    if (error.status() != Status::error) throw;
    return std::nullopt;
  }
}

void check_silent(const Scratch& scratch, const std::string& command) {
  const Outcome outcome = scratch.shell(command);
  INFO(command);
  CHECK_EMPTY(outcome.out + outcome.err);
  CHECK(outcome.code == 0);
}

void check_lint_is_silent(const std::vector<Bench>& benches) {
  const Scratch scratch;
  const std::string files = write_benches(scratch, benches, "v");
  check_silent(scratch, "verilator --lint-only -Wall -Wno-MULTITOP" + files);
  check_silent(scratch,
               "yosys -q -p 'proc; check -assert; select -assert-none t:$*latch* t:$sr'" + files);
}

}  // namespace shieldsynth::test

// What a reviewer asks of a whole shield's circuit.
#include <algorithm>
#include <string>

#include "shieldsynth/synth/synthesize.hpp"
#include "support/catch.hpp"
#include "support/specs.hpp"

namespace shieldsynth::test {
namespace {

Shield permissive_shield_of(const std::string& text) {
  return synthesize(read_specification({text}), {.kind = Kind::permissive}, Context())
      .shield.value();
}

}  // namespace

TEST_CASE("a firewall's VALID does not read its READY, though a count of both limits it") {
  const Shield shield = permissive_shield_of(R"(
input  asks, ready
output takes, valid safe false
output data : bits[32]
var open : 0..16 from 0 = prev(open) + (asks && takes) - (valid && ready)
rule room:  always prev(open) == 16 -> !takes
rule asked: always valid -> prev(open) > 0
rule holds: always valid && !ready -> next (valid && stable(data))
rule soon:  always prev(open) > 0 -> within[1000] valid
)");
  const ShieldCircuit& circuit = shield.circuit;
  REQUIRE(shield.specification.signals[3].name == "valid");
  const auto cone = cone_of(circuit.module, {&circuit.corrected[3], 1}, ir::Reach::this_step);
  CHECK(std::ranges::count(cone, circuit.module.inputs[3].value) == 1);
  CHECK(std::ranges::count(cone, circuit.module.inputs[1].value) == 0);
}

TEST_CASE("a VALID does not read the data that a made-up answer clears") {
  const Shield shield = permissive_shield_of(R"(
input  asks
output valid safe false
output code : bits[2]
output data : bits[512]
rule soon:  always asks -> within[16] valid
rule known: always valid -> code != 1
prefer honest: valid && !design(valid) -> code == 2 && data == 0
)");
  const ShieldCircuit& circuit = shield.circuit;
  const auto cone = cone_of(circuit.module, {&circuit.corrected[1], 2}, ir::Reach::this_step);
  CHECK(std::ranges::count(cone, circuit.module.inputs[1].value) == 1);
  CHECK(std::ranges::count(cone, circuit.module.inputs[3].value) == 0);
}

TEST_CASE("a half-bridge has two timers and no table") {
  const Shield shield = permissive_shield_of(R"(
input  trip
output hi, lo
def rests(a, b) = always fell(a) -> throughout[199] !b
def lasts(a)    = always rose(a) -> (throughout[499] a) || (a until[499] trip)
rule shoot: never hi && lo
rule off:   always trip -> !hi && !lo
rule dead:  rests(hi, lo) && rests(lo, hi)
rule pulse: lasts(hi) && lasts(lo)
)");
  CHECK(shield.circuit.module.tables.empty());
  // The timers, a bit for each of the four counters, and the two outputs of the last step.
  CHECK(shield.circuit.module.register_bits() == 8 + 9 + 4 + 2);
}

}  // namespace shieldsynth::test

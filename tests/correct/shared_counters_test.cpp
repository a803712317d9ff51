// Circuits with their counters shared, run beside those that they came from.
#include "shieldsynth/synth/shared_counters.hpp"

#include <vector>

#include "shieldsynth/ir/builder.hpp"
#include "support/catch.hpp"
#include "support/random_specs.hpp"

namespace shieldsynth::test {
namespace {

/// Holds and deadlines, of which some may start only while some of the others are at rest.
ShieldCircuit random_timers(Dice& dice, int inputs) {
  ir::Builder builder;
  ShieldCircuit circuit{.input_count = static_cast<std::size_t>(inputs)};
  for (int i = 0; i < inputs; ++i) circuit.corrected.push_back(builder.input("in", 1));
  std::vector<ir::Id> counters;
  for (int i = dice.between(2, 5); i > 0; --i) {
    const Bits initial = dice.percent(15) ? 6 : 0;
    counters.push_back(
        builder.add_register({.name = "rule_left", .initial = initial}, dice.between(3, 5)));
  }
  const auto running = [&](ir::Id word) { return builder.invert(builder.is_value(word, 0)); };
  ir::Id another_starts = builder.truth(false);
  for (const ir::Id left : counters) {
    const unsigned width = builder.width(left);
    ir::Id starts = builder.both(dice.one_of(circuit.corrected), builder.invert(another_starts));
    for (const ir::Id other : counters) {
      if (!dice.percent(other == left ? 50 : 85)) continue;
      // One that is at 1 is at rest in the next step, unless it is started again.
      const ir::Id ends = dice.percent(30) ? builder.is_value(other, 1) : builder.truth(false);
      starts = builder.both(starts, builder.implies(running(other), ends));
    }
    if (dice.percent(90)) another_starts = builder.either(another_starts, starts);
    ir::Id next = builder.subtract(left, builder.resize(running(left), width));
    next = builder.select(starts, builder.constant(dice.between(1, (1 << width) - 1), width), next);
    if (dice.percent(50)) {
      next = builder.select(dice.one_of(circuit.corrected), builder.constant(0, width), next);
    }
    builder.set_next(left, next);
    for (const ir::Id shown : {running(left), builder.is_value(left, 1), builder.bit(left, 1)}) {
      circuit.flags.push_back({"flag", Flag::Role::rule, shown});
    }
  }
  circuit.allowed = builder.truth(true);
  circuit.module = std::move(builder).finish();
  return circuit;
}

}  // namespace

TEST_CASE("sharing counters changes no port in any step") {
  constexpr int kInputs = 5;
  int shared = 0;
  int kept_apart = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const ShieldCircuit plain = random_timers(dice, kInputs);
    const ShieldCircuit small = with_counters_shared(plain, Context());
    ++(small.module.registers.size() > plain.module.registers.size() ? shared : kept_apart);
    CircuitRunner expected(plain);
    CircuitRunner found(small);
    int differences = 0;
    for (int step = 0; step < 300; ++step) {
      Values letter;
      for (int i = 0; i < kInputs; ++i) letter.emplace_back(dice.percent(step < 150 ? 6 : 35));
      expected.step(letter);
      found.step(letter);
      for (std::size_t i = 0; i < plain.flags.size(); ++i) {
        differences += expected.interpreter().holds(plain.flags[i].value) !=
                       found.interpreter().holds(small.flags[i].value);
      }
    }
    REQUIRE(differences == 0);
  }
  CHECK(shared > 20);
  CHECK(kept_apart > 10);
}

}  // namespace shieldsynth::test

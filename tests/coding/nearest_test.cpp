// The correction of integer outputs: small ones against the plain solver, wide ones against
// arithmetic.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/cross_check.hpp"
#include "support/gates.hpp"
#include "support/random_specs.hpp"
#include "support/specs.hpp"

namespace shieldsynth {

TEST_CASE("an integer with gaps is corrected as the plain solver does it") {
  test::Dice dice(7);
  for (int round = 0; round < 150; ++round) {
    const int low = dice.between(-9, 3);
    const int high = low + dice.between(1, 17);
    const auto some = [&] {
      std::string values = std::to_string(dice.between(low, high));
      for (int more = dice.between(0, 3); more > 0; --more) {
        values += fmt::format(", {}", dice.between(low, high));
      }
      return values;
    };
    std::string text = fmt::format("input a\noutput x : {}..{}\n", low, high);
    text += fmt::format("rule with: always a -> x in {{{}}}\n", some());
    text += fmt::format("rule without: always !a -> x in {{{}}}\n", some());
    INFO(text);
    const RuleAutomata specification = test::parse({text});
    const plain::Arena arena(specification, SIZE_MAX);
    CHECK_EMPTY(test::cross_check(specification, arena, Kind::permissive, {}, true).mismatch);
  }
}

TEST_CASE("a 24-bit output is held below an input, and out of a band") {
  constexpr int kLargest = (1 << 24) - 1;
  const ExplicitShield shield = test::shield_of(test::parse({fmt::format(
      "input top : 0..{0}\noutput x : 0..{0}\nrule r: always x <= top && !(x in 1001..4999)\n",
      kLargest)}));
  const Netlist netlist = lower(shield.module, Context());
  test::GateEvaluator gates(netlist);
  test::Dice dice(3);
  for (int round = 0; round < 2000; ++round) {
    const int top = dice.between(0, round % 2 == 0 ? 7000 : kLargest);
    const int x = round == 1 ? 3000 : dice.between(0, round % 3 == 0 ? kLargest : 7000);
    int nearest = std::min(x, top);
    if (nearest > 1000 && nearest < 5000) nearest = top >= 5000 && x > 3000 ? 5000 : 1000;
    const std::array letter{static_cast<Code>(top), static_cast<Code>(x)};
    INFO("top " << top << ", x " << x);
    REQUIRE(gates.step(letter).corrected[1] == static_cast<Code>(nearest));
  }
}

}  // namespace shieldsynth

#include <random>

#include "shieldsynth/ir/copier.hpp"
#include "shieldsynth/ir/interpreter.hpp"
#include "shieldsynth/ir/numbers.hpp"
#include "support/catch.hpp"
#include "support/random_module.hpp"

namespace shieldsynth::test {

TEST_CASE("wide numbers are read and written in decimal and hexadecimal") {
  const Bits big = Bits(1) << 200;
  CHECK(big.decimal() == "1606938044258990275541962092341162602522202993782792835301376");
  CHECK(big.hexadecimal() == "1" + std::string(50, '0'));
  CHECK(Bits::parse(big.decimal(), 10) == big);
  CHECK(Bits::ones(200) + 1 == big);
  CHECK(!Bits::parse("12a", 10));
  CHECK((Bits::of(-3, 70).integer(70, true) == -3));
  CHECK(width_of(-128, 127) == 8);
  CHECK(width_of(0, Integer{1} << 64) == 65);
}

TEST_CASE("a copy on constants folds to what the interpreter computes") {
  std::mt19937_64 random(1);
  for (int round = 0; round < 60; ++round) {
    ir::Builder builder;
    std::vector<Bits> inputs;
    for (const unsigned width : {1U, 9U, 64U, 150U}) {
      builder.input("x", width);
      inputs.push_back(random_bits(random, width));
    }
    const std::vector<ir::Id> words = add_random_words(random, builder, 40);
    const ir::Module& module = builder.module();
    ir::Interpreter interpreter(module);
    interpreter.evaluate(inputs);
    ir::Builder folded;
    ir::Copier copy(module, folded);
    for (const ir::Id word : cone_of(module, words, ir::Reach::this_step)) {
      if (!module[word].operands.empty()) continue;
      copy.bind(word, folded.constant(interpreter.value(word), module.width(word)));
    }
    for (const ir::Id word : words) REQUIRE(folded.is(copy(word), interpreter.value(word)));
  }
}

TEST_CASE("numbers never wrap, and stay in the ranges that they state") {
  std::mt19937_64 random(2);
  for (int round = 0; round < 300; ++round) {
    ir::Builder builder;
    ir::Numbers numbers(builder);
    const auto some_number = [&] {
      const auto width = static_cast<unsigned>(random() % 3 == 0 ? 64 : 1 + random() % 6);
      const ir::Id word = builder.input("x", width);
      return numbers.spelled(word, random() % 2 == 0);
    };
    const ir::Number a = some_number();
    const ir::Number b = some_number();
    const auto n = static_cast<Integer>(1 + random() % 12);
    const std::vector<ir::Number> results{
        numbers.sum(a, b),      numbers.difference(a, b), numbers.scaled(a, n - 6),
        numbers.quotient(a, n), numbers.remainder(a, n),  numbers.least(a, b),
        numbers.greatest(a, b), numbers.magnitude(a),     numbers.clamped(a, -2, n),
        {numbers.less(a, b)},   {numbers.equal(a, b)},    numbers.sum(a, numbers.constant(-n))};
    ir::Interpreter interpreter(builder.module());
    const auto value = [&](const ir::Number& number) {
      return interpreter.value(number.bits).integer(builder.width(number.bits), number.is_signed());
    };
    for (int step = 0; step < 8; ++step) {
      interpreter.evaluate(std::vector{random_bits(random, builder.width(a.bits)),
                                       random_bits(random, builder.width(b.bits))});
      const Integer x = value(a);
      const Integer y = value(b);
      const Integer rest = (x % n + n) % n;
      const std::vector<Integer> expected{
          x + y,          x - y,          x * (n - 6),
          (x - rest) / n, rest,           std::min(x, y),
          std::max(x, y), x < 0 ? -x : x, std::clamp<Integer>(x, -2, n),
          x < y ? 1 : 0,  x == y ? 1 : 0, x - n};
      for (std::size_t i = 0; i < results.size(); ++i) {
        INFO("round " << round << ", result " << i);
        REQUIRE((value(results[i]) == expected[i]));
        REQUIRE((results[i].low <= expected[i] && expected[i] <= results[i].high));
      }
    }
  }
}

}  // namespace shieldsynth::test

#include "shieldsynth/circuit/lower.hpp"

#include <random>

#include "support/catch.hpp"
#include "support/random_module.hpp"

namespace shieldsynth::test {

TEST_CASE("the gates of every operator compute what the interpreter does") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 30; ++round) {
    ir::Builder builder;
    const std::vector widths{1U, 9U, 64U, 150U};
    for (const unsigned width : widths) builder.input("x", width);
    std::vector<ir::Id> words = add_random_words(random, builder, 30);
    const Lowered lowered =
        lower(builder.module(), words, Context(), round % 2 == 0 ? 0 : kSmallLookup);
    ir::Interpreter interpreter(builder.module());
    std::vector<bool> latches(lowered.netlist.latches.size());
    for (int step = 0; step < 5; ++step) {
      std::vector<bool> nets{false};
      std::vector<Bits> inputs;
      for (const unsigned width : widths) {
        inputs.push_back(random_bits(random, width));
        for (unsigned bit = 0; bit < width; ++bit) nets.push_back(inputs.back().bit(bit));
      }
      nets.insert(nets.end(), latches.begin(), latches.end());
      const auto read = [&](Literal bit) { return nets[net_of(bit)] != is_inverted(bit); };
      for (const Gate& gate : lowered.netlist.gates) {
        nets.push_back(read(read(gate.select) ? gate.high : gate.low));
      }
      interpreter.evaluate(inputs);
      interpreter.advance();
      for (const ir::Id word : words) {
        Bits value;
        for (unsigned bit = 0; bit < builder.width(word); ++bit) {
          if (read(lowered.bits[word][bit])) value.set_bit(bit);
        }
        REQUIRE(value.hexadecimal() == interpreter.value(word).hexadecimal());
      }
      for (std::size_t i = 0; i < latches.size(); ++i)
        latches[i] = read(lowered.netlist.latches[i].next);
    }
  }
}

}  // namespace shieldsynth::test

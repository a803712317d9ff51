#include "support/random_module.hpp"

#include <algorithm>
#include <array>

#include "shieldsynth/ir/tables.hpp"

namespace shieldsynth::test {
namespace {

class WordMaker {
 public:
  WordMaker(std::mt19937_64& random, ir::Builder& builder) : random_(random), builder_(builder) {
    for (const ir::Input& input : builder.module().inputs) words.push_back(input.value);
  }

  unsigned below(std::size_t count) { return static_cast<unsigned>(random_() % count); }
  unsigned some_width() {
    constexpr std::array kWidths{1U,  1U,  1U,  2U,  3U,  7U,  8U,  16U,
                                 31U, 32U, 33U, 63U, 64U, 65U, 130U};
    return kWidths[below(kWidths.size())];
  }
  ir::Id of_width(unsigned width) {
    if (below(6) == 0) return builder_.constant(random_bits(random_, width), width);
    const ir::Id word = words[below(words.size())];
    const unsigned has = builder_.width(word);
    if (has > width) return builder_.slice(word, below(has - width + 1), width);
    return builder_.resize(word, width, below(2) == 0);
  }

  ir::Id next_word() {
    const unsigned width = some_width();
    const ir::Id a = of_width(width);
    const ir::Id b = of_width(width);
    const ir::Id bit = of_width(1);
    switch (below(14)) {
      case 0:
        return builder_.concat(std::array{a, bit, of_width(1 + below(69))});
      case 1:
        return builder_.invert(a);
      case 2:
        return builder_.both(a, b);
      case 3:
        return builder_.either(a, b);
      case 4:
        return builder_.differ(a, b);
      case 5:
        return builder_.add(a, b);
      case 6:
        return builder_.subtract(a, b);
      case 7:
        return builder_.multiply(a, random_bits(random_, std::min(width, 9U)));
      case 8:
        return width > 65 ? a : builder_.divide(a, 1 + below(200));
      case 9:
        return builder_.equal(a, b);
      case 10:
        return builder_.less(a, b, below(2) == 0);
      case 11:
        return table();
      default:
        return builder_.select(bit, a, b);
    }
  }

  std::vector<ir::Id> words;

 private:
  ir::Id table() {
    Diagrams diagrams{Context()};
    const unsigned width = 1 + below(10);
    const auto grow = [&](const auto& self, Variable top) -> Node {
      if (top == 4) return leaf(below(1U << width));
      const Node low = self(self, top + 1);
      return diagrams.branch(top, low, self(self, top + 1));
    };
    return ir::add_table(builder_, diagrams, grow(grow, 0), width, "a random table",
                         [&](Variable) { return of_width(1); });
  }

  std::mt19937_64& random_;
  ir::Builder& builder_;
};

}  // namespace

Bits random_bits(std::mt19937_64& random, unsigned width) {
  if (random() % 3 == 0) return Bits::of(static_cast<Integer>(random() % 4) - 2, width);
  std::vector<std::uint64_t> words((width + 63) / 64);
  for (std::uint64_t& word : words) word = random();
  return Bits(std::move(words)).slice(0, width);
}

std::vector<ir::Id> add_random_words(std::mt19937_64& random, ir::Builder& builder,
                                     unsigned count) {
  WordMaker maker(random, builder);
  std::vector<ir::Id> registers;
  for (unsigned i = maker.below(4); i > 0; --i) {
    const unsigned width = maker.some_width();
    registers.push_back(builder.add_register(
        {.name = "held", .about = "rule r: any */ text", .initial = random_bits(random, width)},
        width));
    maker.words.push_back(registers.back());
  }
  for (unsigned i = 0; i < count; ++i) {
    maker.words.push_back(maker.next_word());
    if (maker.below(5) == 0) builder.named(maker.words.back(), "wire");
  }
  for (const ir::Id present : registers) {
    builder.set_next(present, maker.of_width(builder.width(present)));
  }
  return maker.words;
}

}  // namespace shieldsynth::test

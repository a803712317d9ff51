#include "memory.hpp"

#include <algorithm>
#include <span>

#include "operators.hpp"

namespace shieldsynth::hdl {
namespace {

constexpr std::size_t kAddressBits = 32;

/// The word among those from `base` on that the lowest `bits` of `address` select.
Word selected_word(Logic& logic, const Memory& memory, const Word& address, std::size_t bits,
                   std::uint64_t base) {
  if (base >= memory.offset + memory.size || base + (1ULL << bits) <= memory.offset) {
    return Word(memory.width, kUnknown);
  }
  if (bits == 0) {
    const auto word =
        std::span(memory.nets).subspan((base - memory.offset) * memory.width, memory.width);
    return {word.begin(), word.end()};
  }
  const Bit select = address[--bits];
  const std::uint64_t upper = base + (1ULL << bits);
  Word word = selected_word(logic, memory, address, bits, select == kOne ? upper : base);
  if (select <= kOne) return word;
  const Word high = selected_word(logic, memory, address, bits, upper);
  for (std::size_t n = 0; n < word.size(); ++n) word[n] = logic.choice(select, high[n], word[n]);
  return word;
}

}  // namespace

Word read_memory(Logic& logic, const Memory& memory, const Word& address) {
  const std::size_t bits = std::min(address.size(), kAddressBits);
  const Bit astray =
      logic.either(logic.doubt(address), logic.any(std::span(address).subspan(bits)));
  Word word = selected_word(logic, memory, address, bits, 0);
  for (Bit& bit : word) bit = logic.spoiled(bit, astray);
  return word;
}

void write_memory(Logic& logic, Memory& memory, const Word& address, const Word& data,
                  const Word& enable) {
  if (memory.next.empty()) memory.next = memory.nets;
  Word hits;
  for (std::uint64_t n = 0; n < memory.size; ++n) {
    hits.push_back(word_is(logic, address, memory.offset + n));
  }
  const bool always_hits =
      memory.offset == 0 && address.size() < kAddressBits && memory.size >= 1ULL << address.size();
  const Bit astray = always_hits ? kZero : logic.both(logic.any(enable), negated(logic.any(hits)));
  for (std::size_t n = 0; n < memory.next.size(); ++n) {
    const std::size_t bit = n % memory.width;
    const Bit written = logic.both(enable.at(bit), hits[n / memory.width]);
    memory.next[n] = logic.spoiled(logic.choice(written, data.at(bit), memory.next[n]), astray);
  }
}

}  // namespace shieldsynth::hdl

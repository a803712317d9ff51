#include "shieldsynth/base/bits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <functional>

namespace shieldsynth {
namespace {

__extension__ using DoubleWord = unsigned __int128;
using Words = std::vector<std::uint64_t>;

template <class Join>
Bits word_by_word(const Bits& a, const Bits& b, Join join) {
  Words words(std::max(a.words().size(), b.words().size()) + 1);
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = join(a.word(i), b.word(i));
  return Bits(std::move(words));
}

}  // namespace

unsigned width_of(Integer low, Integer high) {
  const auto magnitude = [](Integer value) {
    const auto bits = static_cast<DoubleWord>(value < 0 ? ~value : value);
    const auto upper = static_cast<std::uint64_t>(bits >> 64U);
    return static_cast<unsigned>(upper != 0 ? 64 + std::bit_width(upper)
                                            : std::bit_width(static_cast<std::uint64_t>(bits)));
  };
  return std::max(1U, std::max(magnitude(low), magnitude(high)) + (low < 0 ? 1 : 0));
}

Bits::Bits(Words words) : words_(std::move(words)) {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
}

Bits Bits::of(Integer value, unsigned width) {
  Words words(std::max(2U, (width + 63) / 64), value < 0 ? UINT64_MAX : 0);
  words[0] = static_cast<std::uint64_t>(value);
  words[1] = static_cast<std::uint64_t>(value >> 64);
  return Bits(std::move(words)).slice(0, width);
}

Bits Bits::ones(unsigned width) { return of(-1, width); }

std::optional<Bits> Bits::parse(std::string_view digits, unsigned base) {
  if (digits.empty()) return std::nullopt;
  Words words;
  for (const char& digit : digits) {
    std::uint64_t carry = 0;
    if (std::from_chars(&digit, &digit + 1, carry, static_cast<int>(base)).ec != std::errc{}) {
      return std::nullopt;
    }
    for (std::uint64_t& one : words) {
      const DoubleWord product = DoubleWord{one} * base + carry;
      one = static_cast<std::uint64_t>(product);
      carry = static_cast<std::uint64_t>(product >> 64U);
    }
    if (carry != 0) words.push_back(carry);
  }
  return Bits(std::move(words));
}

void Bits::set_bit(unsigned index) {
  if (index / 64 >= words_.size()) words_.resize(index / 64 + 1);
  words_[index / 64] |= 1ULL << index % 64;
}

unsigned Bits::width() const {
  if (words_.empty()) return 0;
  return static_cast<unsigned>(64 * (words_.size() - 1) + std::bit_width(words_.back()));
}

Bits Bits::slice(unsigned low, unsigned count) const {
  Words result((count + 63) / 64);
  for (std::size_t i = 0; i < result.size(); ++i) {
    const DoubleWord pair = DoubleWord{word(low / 64 + i + 1)} << 64U | word(low / 64 + i);
    result[i] = static_cast<std::uint64_t>(pair >> low % 64);
  }
  if (count % 64 != 0) result.back() &= (1ULL << count % 64) - 1;
  return Bits(std::move(result));
}

Integer Bits::integer(unsigned count, bool is_signed) const {
  DoubleWord value = DoubleWord{word(1)} << 64U | word(0);
  if (is_signed && count < 128 && bit(count - 1)) value |= ~DoubleWord{0} << count;
  return static_cast<Integer>(value);
}

std::string Bits::decimal() const {
  constexpr std::uint64_t kNineteenDigits = 10'000'000'000'000'000'000ULL;
  if (words_.size() <= 1) return std::to_string(word());
  Words quotient = words_;
  DoubleWord rest = 0;
  for (std::size_t i = quotient.size(); i-- > 0; rest %= kNineteenDigits) {
    rest = rest << 64U | quotient[i];
    quotient[i] = static_cast<std::uint64_t>(rest / kNineteenDigits);
  }
  return Bits(std::move(quotient)).decimal() +
         fmt::format("{:019}", static_cast<std::uint64_t>(rest));
}

std::string Bits::hexadecimal() const {
  std::size_t rest = std::max<std::size_t>(words_.size(), 1) - 1;
  std::string text = fmt::format("{:x}", word(rest));
  while (rest-- > 0) text += fmt::format("{:016x}", words_[rest]);
  return text;
}

Bits operator&(const Bits& a, const Bits& b) { return word_by_word(a, b, std::bit_and{}); }
Bits operator|(const Bits& a, const Bits& b) { return word_by_word(a, b, std::bit_or{}); }
Bits operator^(const Bits& a, const Bits& b) { return word_by_word(a, b, std::bit_xor{}); }

Bits operator+(const Bits& a, const Bits& b) {
  DoubleWord total = 0;
  return word_by_word(a, b, [&](std::uint64_t x, std::uint64_t y) {
    total = (total >> 64U) + x + y;
    return static_cast<std::uint64_t>(total);
  });
}

Bits operator<<(const Bits& a, unsigned places) {
  Words words(a.words_.size() + places / 64 + 1);
  for (std::size_t i = 0; i < a.words_.size(); ++i) {
    const DoubleWord moved = DoubleWord{a.words_[i]} << places % 64;
    words[i + places / 64] |= static_cast<std::uint64_t>(moved);
    words[i + places / 64 + 1] = static_cast<std::uint64_t>(moved >> 64U);
  }
  return Bits(std::move(words));
}

std::strong_ordering operator<=>(const Bits& a, const Bits& b) {
  for (std::size_t i = std::max(a.words_.size(), b.words_.size()); i-- > 0;) {
    if (a.word(i) != b.word(i)) return a.word(i) <=> b.word(i);
  }
  return std::strong_ordering::equal;
}

}  // namespace shieldsynth

// Whole numbers that are wider than a machine word.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace shieldsynth {

/// Holds every value of an integer signal, signed or not, and what rules compute from them.
__extension__ using Integer = __int128;

/// The bits that all numbers from `low` to `high` need: at least 1, and in two's complement if
/// `low` is negative.
unsigned width_of(Integer low, Integer high);

/// An unsigned number of any size. Each operation is linear in its words.
class Bits {
 public:
  Bits() = default;
  Bits(std::uint64_t value) { *this = value; }
  /// The lowest word comes first.
  explicit Bits(std::vector<std::uint64_t> words);
  /// Reuses the storage.
  Bits& operator=(std::uint64_t value) {
    words_.assign(value == 0 ? 0 : 1, value);
    return *this;
  }

  /// The low `width` bits of `value` in two's complement.
  static Bits of(Integer value, unsigned width);
  static Bits ones(unsigned width);
  /// From digits alone, in base 2, 10 or 16. Quadratic in their number.
  static std::optional<Bits> parse(std::string_view digits, unsigned base);

  /// The lowest first, with no zero at the end.
  [[nodiscard]] std::span<const std::uint64_t> words() const { return words_; }
  [[nodiscard]] std::uint64_t word(std::size_t index = 0) const {
    return index < words_.size() ? words_[index] : 0;
  }
  [[nodiscard]] bool bit(unsigned index) const {
    return ((word(index / 64) >> index % 64) & 1U) != 0;
  }
  void set_bit(unsigned index);
  [[nodiscard]] bool is_zero() const { return words_.empty(); }
  /// The place above the highest 1.
  [[nodiscard]] unsigned width() const;
  [[nodiscard]] Bits slice(unsigned low, unsigned count) const;
  /// The number that `count` bits spell. It must fit an `Integer`.
  [[nodiscard]] Integer integer(unsigned count, bool is_signed) const;

  [[nodiscard]] std::string decimal() const;
  /// In small letters, with no prefix.
  [[nodiscard]] std::string hexadecimal() const;

  friend Bits operator&(const Bits& a, const Bits& b);
  friend Bits operator|(const Bits& a, const Bits& b);
  friend Bits operator^(const Bits& a, const Bits& b);
  friend Bits operator+(const Bits& a, const Bits& b);
  friend Bits operator<<(const Bits& a, unsigned places);
  friend bool operator==(const Bits&, const Bits&) = default;
  friend std::strong_ordering operator<=>(const Bits& a, const Bits& b);

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace shieldsynth

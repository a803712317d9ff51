// Dense matrices, of values and of bits, that are worked on a row at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace shieldsynth {

template <class T>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, T value = {})
      : rows_(rows), columns_(columns), cells_(rows * columns, value) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  std::span<T> operator[](std::size_t row) { return {cells_.data() + row * columns_, columns_}; }
  std::span<const T> operator[](std::size_t row) const {
    return {cells_.data() + row * columns_, columns_};
  }
  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> cells_;
};

using BitRow = std::span<std::uint64_t>;
using ConstBitRow = std::span<const std::uint64_t>;

constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }

/// The number of bits that tell `count` things apart.
constexpr unsigned bits_for(std::uint64_t count) {
  return count <= 1 ? 0 : static_cast<unsigned>(std::bit_width(count - 1));
}

class BitMatrix : public Matrix<std::uint64_t> {
 public:
  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns) : Matrix(rows, words_for(columns)) {}
};

inline bool test_bit(ConstBitRow row, std::size_t bit) {
  return ((row[bit / 64] >> (bit % 64)) & 1U) != 0;
}
inline void set_bit(BitRow row, std::size_t bit) { row[bit / 64] |= 1ULL << (bit % 64); }
inline void clear_bit(BitRow row, std::size_t bit) { row[bit / 64] &= ~(1ULL << (bit % 64)); }

inline bool any_bit(ConstBitRow row) {
  return std::ranges::any_of(row, [](std::uint64_t word) { return word != 0; });
}

inline std::size_t count_bits(ConstBitRow row) {
  std::size_t count = 0;
  for (const std::uint64_t word : row) count += static_cast<std::size_t>(std::popcount(word));
  return count;
}

inline std::size_t count_bits(const BitMatrix& matrix) {
  std::size_t count = 0;
  for (std::size_t row = 0; row < matrix.rows(); ++row) count += count_bits(matrix[row]);
  return count;
}

inline bool intersects(ConstBitRow a, ConstBitRow b) {
  for (std::size_t word = 0; word < a.size(); ++word) {
    if ((a[word] & b[word]) != 0) return true;
  }
  return false;
}

/// Calls `visit(bit)` for each set bit, lowest first. `visit` may clear the bit it is given.
template <class Visit>
void for_each_bit(ConstBitRow row, Visit&& visit) {
  for (std::size_t word = 0; word < row.size(); ++word) {
    for (std::uint64_t rest = row[word]; rest != 0; rest &= rest - 1) {
      visit(static_cast<std::uint32_t>(word * 64 + std::countr_zero(rest)));
    }
  }
}

}  // namespace shieldsynth

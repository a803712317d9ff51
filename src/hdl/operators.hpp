// Verilog's operators on words, with x wherever the standard gives it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "logic.hpp"

namespace shieldsynth::hdl {

/// A cell of Yosys that has no memory.
struct Operation {
  std::string_view type;  ///< Such as `$add`.
  Word a;
  Word b;
  Bit select = kZero;
  bool a_signed = false;
  bool b_signed = false;
  std::size_t width = 0;  ///< Of the result.
};

/// Nothing for a type that is not known. Linear in the widths, but for shifts, products and
/// quotients.
std::optional<Word> result_of(Logic& logic, const Operation& operation);

/// `a` and `b` are equally wide.
Bit words_equal(Logic& logic, const Word& a, const Word& b);

/// Whether `word`, which has no sign, is `number`.
Bit word_is(Logic& logic, const Word& word, std::uint64_t number);

}  // namespace shieldsynth::hdl

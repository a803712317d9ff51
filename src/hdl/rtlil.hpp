// Reads RTLIL, the text in which Yosys prints a module, one statement at a time.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "logic.hpp"

namespace shieldsynth::hdl {

/// A `?` in the pattern of a case.
inline constexpr Bit kAnyBit = ~Bit{0};

/// What is said of the statement that follows.
struct Attributes {
  Place place;
  bool full_case = false;
  bool parallel_case = false;
  bool temporary = false;  ///< A variable that keeps nothing from one cycle to the next.
};

/// Throws `Flaw` for text that it does not understand. The text must outlive it.
class RtlilReader {
 public:
  explicit RtlilReader(std::string_view text) : rest_(text) { advance(); }

  /// The first word of the present statement; empty at the end of the text.
  [[nodiscard]] std::string_view keyword() const { return keyword_; }
  [[nodiscard]] const Attributes& attributes() const { return attributes_; }
  void advance();

  // These take the next part of the present statement.
  [[nodiscard]] bool has_more() const { return !line_.empty(); }
  std::string_view word();
  std::int64_t number();
  Word signal();

  /// The bits of a wire are nets with successive numbers.
  void declare(std::string_view name, Bit first, std::size_t width) {
    wires_[name] = {first, width};
  }

  [[noreturn]] void fail() const;

 private:
  struct Span {
    Bit first = kZero;
    std::size_t width = 0;
  };

  [[nodiscard]] std::int64_t number_in(std::string_view text) const;
  [[nodiscard]] Word constant(std::string_view text) const;
  Word slice(std::string_view name);

  std::string_view rest_;
  std::string_view whole_line_;
  std::string_view line_;
  std::string_view keyword_;
  Attributes attributes_;
  std::unordered_map<std::string_view, Span> wires_;
};

}  // namespace shieldsynth::hdl

// Verilog text as tokens, for the checks that need to see what the author wrote.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace shieldsynth::hdl {

/// Something that tools read differently, at a view into the text that was searched.
struct Hazard {
  std::string_view at;
  std::string message;
};

/// Views into a text, which must outlive them. Any text has tokens; attributes are left out.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  [[nodiscard]] std::size_t size() const { return tokens_.size(); }
  /// Empty past either end.
  std::string_view operator[](std::size_t n) const { return n < size() ? tokens_[n] : ""; }
  [[nodiscard]] const std::vector<std::string_view>& comments() const { return comments_; }

  /// `words` has a space before and after each.
  [[nodiscard]] bool is(std::size_t n, std::string_view words) const;
  /// An identifier or a keyword.
  [[nodiscard]] bool is_name(std::size_t n) const;
  /// The index after the token `n` or, if that opens a bracket, after its partner.
  [[nodiscard]] std::size_t after(std::size_t n) const;
  /// The first of `words` from `n` on that is in no bracket opened since, or else the bracket that
  /// closes around `n`, or the end.
  [[nodiscard]] std::size_t find(std::size_t n, std::string_view words) const;
  /// The first token that starts after `place`, a view into the text.
  [[nodiscard]] std::size_t first_after(std::string_view place) const;
  [[nodiscard]] std::string joined(std::size_t begin, std::size_t end) const;

 private:
  std::vector<std::string_view> tokens_;
  std::vector<std::string_view> comments_;
};

/// The words with which the declaration of a net or a variable can start.
inline constexpr std::string_view kDeclarationWords =
    " input output inout wire reg logic integer int bit byte shortint longint var genvar ";

}  // namespace shieldsynth::hdl

// The tokens of the Hanoi Omega-Automata format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "shieldsynth/base/context.hpp"
#include "shieldsynth/base/source.hpp"

namespace shieldsynth {

/// A cursor on the tokens of a source, which must outlive it. Throws `Error`, with the place.
class HoaTokens {
 public:
  enum class Kind : std::uint8_t {
    end_of_file,
    header,  ///< With its colon, such as `States:`.
    word,
    number,
    string,
    alias,
    marker,  ///< Such as `--BODY--`.
    symbol,
  };

  HoaTokens(const Source& source, Context context);

  [[nodiscard]] Kind kind() const { return kind_; }
  /// As written; a view into the source.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// Returns the present token and moves on.
  std::string_view take();
  /// Moves on if the present token is `text`.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  std::uint32_t take_number(std::string_view what);
  /// Without its quotes and escapes.
  std::string take_string();

  [[noreturn]] void fail(std::string_view at, const std::string& message,
                         Status status = Status::error) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  const Source& source_;
  Context context_;
  std::string_view rest_;
  std::string_view text_;
  Kind kind_ = Kind::end_of_file;
  std::size_t taken_ = 0;
};

/// True if the first token outside a comment is `HOA:`.
bool is_hoa(const Source& source);

}  // namespace shieldsynth

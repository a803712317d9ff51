// The words of the language.
#pragma once

#include <cstdint>
#include <string>

#include "reporter.hpp"

namespace shieldsynth::language {

enum class TokenKind : std::uint8_t {
  word,
  quoted,  ///< A name in double quotes, which is never a keyword.
  number,  ///< Whatever starts with a digit; the parser judges the rest.
  symbol,
  line_end,
  text_end,
  stray,  ///< A character that starts no token, or a quote that is not closed.
};

struct Token {
  TokenKind kind = TokenKind::text_end;
  Span text;
};

/// The first token of `rest`, after spaces and a comment.
Token first_token(Span rest);

/// A name without its quotes.
inline std::string_view unquoted(Span name) {
  return name.starts_with('"') ? name.substr(1, name.size() - 2) : name;
}

/// True for the words that a formula keeps for itself.
bool is_reserved(std::string_view word);

/// `text` without comments, and with one space for each gap between tokens.
std::string on_one_line(Span text);

}  // namespace shieldsynth::language

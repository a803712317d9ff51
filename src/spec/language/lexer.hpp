// The words of the language.
#pragma once

#include <cstdint>
#include <functional>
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

template <class Visit>
void for_each_token(Span text, const Visit& visit) {
  for (Token token = first_token(text); token.kind != TokenKind::text_end;
       token = first_token(text)) {
    text.remove_prefix(cover(text, token.text).size());
    visit(token);
  }
}

/// A name without its quotes.
inline std::string_view unquoted(Span name) {
  return name.starts_with('"') ? name.substr(1, name.size() - 2) : name;
}

/// True for the words that a formula keeps for itself.
bool is_reserved(std::string_view word);

/// What to show for a token.
using Respelling = std::function<std::string_view(Span)>;

/// `text` without comments, and with one space for each gap between tokens.
std::string on_one_line(Span text, const Respelling& respelled = {});

}  // namespace shieldsynth::language

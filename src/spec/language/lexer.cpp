#include "lexer.hpp"

#include <algorithm>
#include <array>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kMicroseconds = "\u00B5s";
/// Longest first. `|->`, `|=>`, `=>` and `//` belong to no statement, but are read whole to be
/// explained.
constexpr std::array<std::string_view, 14> kLongSymbols{
    "|->", "|=>", "<->", "->", "--", "..", "&&", "||", "==", "!=", "<=", ">=", "=>", "//"};
constexpr std::string_view kShortSymbols = "()[]{},:=<>!+-*/%?";

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

/// Letters of all scripts, but not the signs, dashes and arrows that come with pasted text:
/// U+0080 to U+00BF, and U+2000 to U+2FFF.
bool starts_letter(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         (byte > 0xC2 && byte != 0xE2);
}

std::size_t past_character(Span text, std::size_t at) {
  ++at;
  while (at < text.size() && is_utf8_continuation(text[at])) ++at;
  return at;
}

std::size_t past_word(Span text, std::size_t at) {
  while (at < text.size() && (starts_letter(text[at]) || is_decimal_digit(text[at]))) {
    at = past_character(text, at);
  }
  return at;
}

Span past_blanks(Span rest) {
  while (!rest.empty()) {
    if (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\f' || rest[0] == '\v') {
      rest.remove_prefix(1);
    } else if (rest.starts_with(kNoBreakSpace)) {
      rest.remove_prefix(kNoBreakSpace.size());
    } else if (rest[0] == '#') {
      rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
    } else {
      break;
    }
  }
  return rest;
}

}  // namespace

Token first_token(Span rest) {
  rest = past_blanks(rest);
  if (rest.empty()) return {TokenKind::text_end, rest};
  if (rest[0] == '\n') return {TokenKind::line_end, rest.substr(0, 1)};
  if (starts_letter(rest[0])) return {TokenKind::word, rest.substr(0, past_word(rest, 0))};
  if (rest.starts_with(kMicroseconds))
    return {TokenKind::word, rest.substr(0, kMicroseconds.size())};
  if (is_decimal_digit(rest[0])) {
    std::size_t end = past_word(rest, 0);
    if (end + 1 < rest.size() && rest[end] == '.' && is_decimal_digit(rest[end + 1])) {
      end = past_word(rest, end + 1);
    }
    return {TokenKind::number, rest.substr(0, end)};
  }
  if (rest[0] == '"') {
    const std::size_t end = rest.find_first_of("\"\n", 1);
    if (end == Span::npos || rest[end] != '"') return {TokenKind::stray, rest.substr(0, end)};
    return {TokenKind::quoted, rest.substr(0, end + 1)};
  }
  for (const std::string_view symbol : kLongSymbols) {
    if (rest.starts_with(symbol)) return {TokenKind::symbol, rest.substr(0, symbol.size())};
  }
  const bool known = kShortSymbols.find(rest[0]) != Span::npos;
  return {known ? TokenKind::symbol : TokenKind::stray, rest.substr(0, past_character(rest, 0))};
}

bool is_reserved(std::string_view word) {
  constexpr std::array<std::string_view, 10> kWords{"always", "never",      "until",      "next",
                                                    "within", "throughout", "eventually", "in",
                                                    "true",   "false"};
  return std::ranges::find(kWords, word) != kWords.end();
}

std::string on_one_line(Span text, const Respelling& respelled) {
  std::string line;
  Token last{TokenKind::line_end, text.substr(0, 0)};
  for_each_token(text, [&](Token token) {
    if (token.kind == TokenKind::line_end) return;
    if (token.text.data() != last.text.data() + last.text.size() && !line.empty()) line += ' ';
    const bool is_unit = last.kind == TokenKind::number;
    line += respelled && !is_unit ? respelled(token.text) : token.text;
    last = token;
  });
  return line;
}

}  // namespace shieldsynth::language

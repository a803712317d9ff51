#include "cursor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

/// What other notations, and word processors, have for our tokens.
constexpr std::array<std::pair<std::string_view, std::string_view>, 29> kOtherSpellings{{
    {"&", "&&"}, {"and", "&&"},  {"∧", "&&"},   {"|", "||"},        {"or", "||"},
    {"∨", "||"}, {"~", "!"},     {"¬", "!"},    {"=>", "->"},       {"implies", "->"},
    {"→", "->"}, {"⇒", "->"},    {"↔", "<->"},  {"iff", "<->"},     {"=", "=="},
    {"≠", "!="}, {"≤", "<="},    {"≥", ">="},   {"∈", "in"},        {"–", "-"},
    {"−", "-"},  {"—", "--"},    {"…", ".."},   {"“", "\""},        {"'", "\""},
    {"//", "#"}, {"U", "until"}, {"|->", "->"}, {"|=>", "-> next"},
}};

/// What may have been meant where `token` cannot follow `previous`.
std::string hint_for(Span previous, Span token) {
  if (token == "'" && first_token(previous).kind == TokenKind::number) {
    return "; a number has no width, as in 5, 0b101 or 0x5";
  }
  if (token == "[" && (previous == "input" || previous == "output")) {
    return "; a bus is written 'x : bits[4]', or as numbers, 'x : 0..15'";
  }
  if (token == "$") return "; 'rose', 'fell', 'stable' and 'prev' have no '$'";
  if (previous == "not") return "; for 'not', write '!'";
  for (const auto& [theirs, ours] : kOtherSpellings) {
    if (token == theirs) return fmt::format("; did you mean '{}'?", ours);
  }
  return "";
}

}  // namespace

bool is_statement_word(std::string_view word) {
  return std::ranges::find(kStatementWords, word) != kStatementWords.end();
}

Cursor::Cursor(Span text, Reporter& reporter, const Context& context)
    : text_(text),
      reporter_(reporter),
      context_(context),
      token_(first_token(text)),
      previous_(text.substr(0, 0)) {}

Token Cursor::after(const Token& token) const {
  return first_token(text_.substr(cover(text_, token.text).size()));
}

bool Cursor::starts_statement(const Token& token) const {
  const auto word = std::ranges::find(kStatementWords, token.text);
  if (word == kStatementWords.end()) return false;
  const Token name = after(token);
  if (token.text == "clock" && name.kind == TokenKind::number) return true;
  if (name.kind != TokenKind::word) return name.kind == TokenKind::quoted;
  if (is_among(name.text, " in until since crosses ")) return false;
  // The later keywords may be names at the start of any line that carries on a statement.
  return word - kStatementWords.begin() < kOldStatementWords ||
         !is_among(name.text, " from safe at when otherwise length around patience ");
}

Span Cursor::take() {
  if (++taken_ % 4096 == 0) context_.check();
  const Span taken = token_.text;
  if (!at_line_end()) previous_ = taken;
  token_ = after(token_);
  if (open_brackets_ > 0) go_on();
  return taken;
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

Span Cursor::expect(std::string_view text) {
  if (!at(text)) fail_expected(in_quotes(text));
  return take();
}

Span Cursor::expect_name(std::string_view what) {
  if (at(TokenKind::word) && is_reserved(token_.text)) {
    reporter_.fail(token_.text, fmt::format("expected {0}, but '{1}' is a keyword; as a name, "
                                            "write it in quotes: \"{1}\"",
                                            what, token_.text));
  }
  if (!at(TokenKind::word) && !at(TokenKind::quoted)) fail_expected(what);
  if (unquoted(token_.text).empty()) reporter_.fail(token_.text, "a name cannot be empty");
  return take();
}

void Cursor::go_on() {
  while (at(TokenKind::line_end) && !starts_statement(following())) token_ = following();
}

void Cursor::skip_line_ends() {
  while (at(TokenKind::line_end)) take();
}

void Cursor::skip_line() {
  close_brackets();
  while (!at_line_end()) take();
}

Span Cursor::open(std::string_view bracket) {
  if (!at(bracket)) fail_expected(in_quotes(bracket));
  ++open_brackets_;
  return take();
}

Span Cursor::close(Span opening, std::string_view bracket) {
  if (at_line_end()) reporter_.fail(opening, fmt::format("this '{}' is never closed", opening));
  --open_brackets_;
  return expect(bracket);
}

void Cursor::fail_expected(std::string_view expected) const {
  if (at_line_end()) {
    const std::string behind = previous_.empty() ? "" : " after " + in_quotes(previous_);
    const bool has_delay = trimmed(text_.substr(cover(text_, previous_).size())).starts_with("##");
    reporter_.fail(
        previous_.substr(previous_.size()),
        fmt::format("expected {}{}{}", expected, behind,
                    has_delay ? "; '#' starts a comment, and a delay is 'next[n]'" : ""));
  }
  if (at(TokenKind::stray) && token_.text.starts_with('"')) {
    reporter_.fail(token_.text, "this quote is never closed");
  }
  reporter_.fail(token_.text, fmt::format("expected {}, not {}{}", expected, in_quotes(token_.text),
                                          hint_for(previous_, token_.text)));
}

}  // namespace shieldsynth::language

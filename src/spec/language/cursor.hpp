// The parsers' place in a text, and the errors for a token that does not fit.
#pragma once

#include <array>

#include "lexer.hpp"
#include "shieldsynth/base/context.hpp"

namespace shieldsynth::language {

inline constexpr std::array<std::string_view, 7> kStatementWords{
    "const", "input", "output", "rule", "assume", "automaton", "map"};

class Cursor {
 public:
  Cursor(Span text, Reporter& reporter, const Context& context);

  [[nodiscard]] Reporter& reporter() const { return reporter_; }
  [[nodiscard]] const Token& token() const { return token_; }
  [[nodiscard]] Token following() const { return after(token_); }
  /// The last token taken, line ends aside.
  [[nodiscard]] Span previous() const { return previous_; }
  /// True at this keyword or symbol.
  [[nodiscard]] bool at(std::string_view text) const { return token_.text == text; }
  [[nodiscard]] bool at(TokenKind kind) const { return token_.kind == kind; }
  [[nodiscard]] bool at_line_end() const {
    return at(TokenKind::line_end) || at(TokenKind::text_end);
  }
  /// True at a statement's keyword that a name follows, which no formula can hold.
  [[nodiscard]] bool at_statement() const { return starts_statement(token_); }

  Span take();
  bool accept(std::string_view text);
  Span expect(std::string_view text);
  /// Takes a word or a quoted name. `what` describes it, as in "the rule's name".
  Span expect_name(std::string_view what);
  /// Passes line ends, but not into the next statement.
  void go_on();
  void skip_line_ends();
  /// Passes the rest of the line, after an error.
  void skip_line();

  /// Takes an opening bracket. Until it is closed, line ends count as spaces.
  Span open(std::string_view bracket);
  Span close(Span opening, std::string_view bracket);

  /// Reports that `expected` is missing here, and abandons the statement.
  [[noreturn]] void fail_expected(std::string_view expected) const;

 private:
  [[nodiscard]] Token after(const Token& token) const;
  [[nodiscard]] bool starts_statement(const Token& token) const;

  Span text_;
  Reporter& reporter_;
  const Context& context_;
  Token token_;
  Span previous_;
  unsigned open_brackets_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace shieldsynth::language

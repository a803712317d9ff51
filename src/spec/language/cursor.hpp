// The parsers' place in a text, and the errors for a token that does not fit.
#pragma once

#include <array>
#include <cstddef>

#include "lexer.hpp"
#include "shieldsynth/base/context.hpp"

namespace shieldsynth::language {

/// The first `kOldStatementWords` are those of release 1.0.
inline constexpr auto kStatementWords = std::to_array<std::string_view>(
    {"const", "input", "output", "rule", "assume", "automaton", "map", "clock", "kind", "split",
     "def", "var", "for", "prefer", "priority", "latch", "resume", "separate", "goal"});
inline constexpr std::ptrdiff_t kOldStatementWords = 7;

bool is_statement_word(std::string_view word);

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
  /// True at the end of a line, and at the brace that ends a loop.
  [[nodiscard]] bool at_statement_end() const {
    return at_line_end() || (open_loops_ > 0 && at("}"));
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
  /// Forgets the open brackets, after an error.
  void close_brackets() { open_brackets_ = 0; }

  void enter_loop() { ++open_loops_; }
  void leave_loop() { --open_loops_; }
  [[nodiscard]] unsigned open_loops() const { return open_loops_; }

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
  unsigned open_loops_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace shieldsynth::language

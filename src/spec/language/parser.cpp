#include "parser.hpp"

#include <fmt/format.h>

#include "block.hpp"
#include "expression_parser.hpp"
#include "limits.hpp"
#include "map_parser.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"
#include "statement_parsers.hpp"

namespace shieldsynth::language {
namespace {

class FileParser {
 public:
  FileParser(const Source& source, Reporter& reporter, const Context& context)
      : cursor_(source.text, reporter, context), reporter_(reporter) {
    file_.source = &source;
  }

  FileSyntax parse() && {
    statements(file_.block);
    return std::move(file_);
  }

 private:
  [[nodiscard]] bool at_block_end() const {
    return cursor_.at(TokenKind::text_end) || (cursor_.open_loops() > 0 && cursor_.at("}"));
  }

  void statements(Block& block) {
    for (cursor_.skip_line_ends(); !at_block_end(); cursor_.skip_line_ends()) {
      const Span first = cursor_.token().text;
      if (!attempt([&] { statement(block); })) recover(first);
    }
  }

  /// Keeps what has been read, if the statement ends here.
  template <class List, class Item>
  void keep(List& list, Item item) {
    if (!cursor_.at_statement_end()) cursor_.fail_expected("the end of the line");
    list.push_back({std::move(item)});
  }

  void statement(Block& block) {
    const Span word = cursor_.token().text;
    if (!is_statement_word(word)) fail_unknown_statement();
    cursor_.take();
    std::vector<Statement>& list = block.statements;
    if (word == "const") return keep(block.constants, parse_constant(cursor_));
    if (word == "def") return keep(block.defs, parse_def(cursor_));
    if (word == "input") return keep(list, parse_signals(cursor_, Direction::input));
    if (word == "output") return keep(list, parse_signals(cursor_, Direction::output));
    if (word == "var") return keep(list, parse_variable(cursor_));
    if (word == "latch") return keep(list, parse_latch(cursor_));
    if (word == "rule") return keep(list, parse_rule(cursor_, false));
    if (word == "assume") return keep(list, parse_rule(cursor_, true));
    if (word == "automaton") return keep(list, parse_automaton(cursor_, false));
    if (word == "goal") return keep(list, parse_goal(cursor_));
    if (word == "prefer") return keep(list, parse_prefer(cursor_));
    if (word == "priority") return keep(list, parse_priority(cursor_));
    if (word == "separate") return keep(list, parse_separate(cursor_));
    if (word == "for") return keep(list, loop());
    if (cursor_.open_loops() > 0) {
      reporter_.fail(word, fmt::format("'{}' cannot be repeated; move it out of the 'for'", word));
    }
    setting(word);
  }

  /// A statement about the whole specification.
  void setting(Span word) {
    if (word == "map") return keep(file_.maps, parse_map(cursor_));
    if (word == "clock") return keep(file_.clocks, parse_clock(cursor_));
    if (word == "kind") return keep(file_.kinds, parse_kind_setting(cursor_));
    expect_line_end(cursor_);
    if (word == "split") file_.split = true;
    if (word == "resume") file_.resume = true;
  }

  LoopSyntax loop() {
    LoopSyntax result{cursor_.expect_name("the name of an index")};
    cursor_.expect("in");
    result.values = parse_values(cursor_);
    cursor_.go_on();
    const Span opening = cursor_.expect("{");
    if (cursor_.open_loops() == kMaxNesting) {
      reporter_.refuse(opening,
                       fmt::format("loops are nested deeper than the limit of {}", kMaxNesting));
    }
    cursor_.enter_loop();
    statements(result.block);
    cursor_.leave_loop();
    if (!cursor_.accept("}")) reporter_.fail(opening, "this '{' is never closed");
    return result;
  }

  [[noreturn]] void fail_unknown_statement() {
    const Span first = cursor_.token().text;
    if (first == "&&" || first == "||" || first == "->" || first == "<->" || first == "until") {
      reporter_.fail(first, fmt::format("a statement goes on only after an operator; move '{}' to "
                                        "the end of the line before",
                                        first));
    }
    if (is_reserved(first)) {
      reporter_.fail(first, fmt::format("a formula needs a name: 'rule NAME: {} ...'", first));
    }
    if (cursor_.previous().empty()) refuse_map_file(*file_.source, first);
    constexpr std::string_view kExpected = "a statement such as 'input', 'output' or 'rule'";
    const std::string hint = did_you_mean(first, kStatementWords);
    if (hint.empty()) cursor_.fail_expected(kExpected);
    reporter_.fail(first, fmt::format("unknown statement {}{}", in_quotes(first), hint));
  }

  /// Goes to the next statement. What a broken declaration may have meant to declare is doubtful.
  void recover(Span first) {
    // A loop whose head is broken is passed whole, as its statements mean nothing without it.
    const bool is_loop = first == "for";
    int braces = 0;
    const auto count = [&](Span token) {
      braces += static_cast<int>(token == "{") - static_cast<int>(token == "}");
    };
    if (cursor_.token().text.data() != first.data()) {
      for_each_token(cover(first, cursor_.previous()), [&](Token token) { count(token.text); });
    }
    cursor_.close_brackets();
    for (bool new_line = false; !cursor_.at(TokenKind::text_end);) {
      if (braces <= 0 && at_block_end()) break;
      if (new_line && cursor_.at_statement() && (!is_loop || braces <= 0)) break;
      new_line = cursor_.at_line_end();
      count(cursor_.take());
    }
    if (first == "rule" || first == "assume" || first == "automaton" || first == "prefer" ||
        first == "goal")
      return;
    for_each_token(cover(first, cursor_.previous()), [&](Token token) {
      if (token.kind == TokenKind::word || token.kind == TokenKind::quoted) {
        file_.doubtful.push_back(unquoted(token.text));
      }
    });
  }

  Cursor cursor_;
  Reporter& reporter_;
  FileSyntax file_;
};

}  // namespace

FileSyntax parse_file(const Source& source, Reporter& reporter, const Context& context) {
  if (source.text.size() > kMaxTextBytes) {
    throw Error(Status::limit,
                fmt::format("the file is larger than the language's limit of {}",
                            format_bytes(kMaxTextBytes)),
                {source.name});
  }
  return FileParser(source, reporter, context).parse();
}

}  // namespace shieldsynth::language

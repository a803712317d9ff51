#include "parser.hpp"

#include <fmt/format.h>

#include "block.hpp"
#include "expression_parser.hpp"
#include "limits.hpp"
#include "map_parser.hpp"
#include "shieldsynth/base/machine.hpp"
#include "shieldsynth/base/suggestion.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

class FileParser {
 public:
  FileParser(const Source& source, Reporter& reporter, const Context& context)
      : cursor_(source.text, reporter, context), reporter_(reporter) {
    file_.source = &source;
  }

  FileSyntax parse() && {
    for (cursor_.skip_line_ends(); !cursor_.at(TokenKind::text_end); cursor_.skip_line_ends()) {
      const Span first = cursor_.token().text;
      if (!attempt([&] { statement(); })) recover(first);
    }
    return std::move(file_);
  }

 private:
  void statement() {
    if (cursor_.accept("const")) {
      constant();
    } else if (cursor_.at("input") || cursor_.at("output")) {
      signals(cursor_.take() == "input" ? Direction::input : Direction::output);
    } else if (cursor_.at("rule") || cursor_.at("assume")) {
      rule(cursor_.take() == "assume");
    } else if (cursor_.accept("automaton")) {
      automaton(false);
    } else if (cursor_.accept("map")) {
      file_.maps.push_back(parse_map(cursor_));
    } else {
      fail_unknown_statement();
    }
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
    constexpr std::string_view kExpected =
        "'const', 'input', 'output', 'rule', 'assume', 'automaton' or 'map'";
    const std::string hint = did_you_mean(first, kStatementWords);
    if (hint.empty()) cursor_.fail_expected(kExpected);
    reporter_.fail(first, fmt::format("unknown statement {}{}", in_quotes(first), hint));
  }

  /// Goes to the next statement. What a broken declaration may have meant to declare is doubtful.
  void recover(Span first) {
    do {
      cursor_.skip_line();
      cursor_.skip_line_ends();
    } while (!cursor_.at(TokenKind::text_end) && !cursor_.at_statement());
    if (first == "rule" || first == "assume" || first == "automaton") return;
    for (Span rest = cover(first, cursor_.previous()); !rest.empty();) {
      const Token token = first_token(rest);
      if (token.kind == TokenKind::word || token.kind == TokenKind::quoted) {
        file_.doubtful.push_back(unquoted(token.text));
      }
      rest.remove_prefix(cover(rest, token.text).size());
    }
  }

  void constant() {
    ConstantSyntax constant{cursor_.expect_name("the constant's name")};
    cursor_.expect("=");
    constant.value = parse_formula(cursor_);
    expect_line_end(cursor_);
    file_.constants.push_back(std::move(constant));
  }

  void signals(Direction direction) {
    SignalSyntax signals{direction, {cursor_.expect_name("a signal's name")}};
    while (cursor_.accept(",")) {
      cursor_.go_on();
      signals.names.push_back(cursor_.expect_name("a signal's name"));
    }
    if (cursor_.accept(":")) signals.type = parse_values(cursor_);
    if (cursor_.accept("from")) signals.from = parse_formula(cursor_);
    if (!signals.type && !signals.from && !cursor_.at_line_end()) {
      cursor_.fail_expected("',', ':' or the end of the line");
    }
    expect_line_end(cursor_);
    file_.signals.push_back(std::move(signals));
  }

  void rule(bool is_assumption) {
    const Span keyword = cursor_.previous();
    const bool named = cursor_.following().text == ":";
    if (!named && cursor_.accept("automaton")) return automaton(is_assumption);
    if (!named && (cursor_.at(":") || is_reserved(cursor_.token().text))) {
      reporter_.fail(cursor_.token().text,
                     fmt::format("the formula needs a name: '{} NAME: ...'", keyword));
    }
    RuleSyntax rule{take_label("a name"), is_assumption};
    cursor_.expect(":");
    rule.formula = parse_formula(cursor_);
    if (!cursor_.at_line_end()) cursor_.fail_expected("an operator or the end of the line");
    file_.rules.push_back(std::move(rule));
  }

  /// A name that no formula mentions, so that a keyword will do.
  Span take_label(std::string_view what) {
    return cursor_.at(TokenKind::word) ? cursor_.take() : cursor_.expect_name(what);
  }

  Span state() {
    return cursor_.at(TokenKind::number) ? cursor_.take() : take_label("a state's name");
  }

  void automaton(bool is_assumption) {
    RuleSyntax rule{take_label("the automaton's name"), is_assumption};
    parse_block(cursor_, [&] {
      if (!cursor_.at("initial") || cursor_.following().text == "->") {
        rule.edges.push_back(edge());
        return;
      }
      cursor_.take();
      const Span initial = state();
      if (!rule.initial.empty()) {
        reporter_.fail(initial, "an automaton has one initial state", rule.initial,
                       "the first is named here");
      }
      rule.initial = initial;
    });
    if (rule.initial.empty()) {
      reporter_.fail(rule.name, "the automaton needs a line 'initial STATE'");
    }
    file_.rules.push_back(std::move(rule));
  }

  EdgeSyntax edge() {
    EdgeSyntax edge{.from = state()};
    cursor_.expect("->");
    cursor_.go_on();
    edge.to = state();
    if (cursor_.accept("when")) {
      edge.guard = parse_formula(cursor_);
    } else if (cursor_.accept("otherwise")) {
      edge.is_otherwise = true;
    } else if (!cursor_.at_line_end() && !cursor_.at("}")) {
      cursor_.fail_expected("'when' or 'otherwise'");
    }
    edge.text = cover(edge.from, cursor_.previous());
    return edge;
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

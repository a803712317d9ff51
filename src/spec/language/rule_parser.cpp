// The statements `rule`, `assume`, `automaton`, `goal`, `prefer` and `priority`.
#include <fmt/format.h>

#include "block.hpp"
#include "expression_parser.hpp"
#include "statement_parsers.hpp"

namespace shieldsynth::language {
namespace {

/// A name that no formula mentions, so that a keyword will do.
Span take_label(Cursor& cursor, std::string_view what) {
  return cursor.at(TokenKind::word) ? cursor.take() : cursor.expect_name(what);
}

Span take_state(Cursor& cursor) {
  return cursor.at(TokenKind::number) ? cursor.take() : take_label(cursor, "a state's name");
}

EdgeSyntax parse_edge(Cursor& cursor) {
  EdgeSyntax edge{.from = take_state(cursor)};
  cursor.expect("->");
  cursor.go_on();
  edge.to = take_state(cursor);
  if (cursor.accept("when")) {
    edge.guard = parse_formula(cursor);
  } else if (cursor.accept("otherwise")) {
    edge.is_otherwise = true;
  } else if (!cursor.at_line_end() && !cursor.at("}")) {
    cursor.fail_expected("'when' or 'otherwise'");
  }
  edge.text = cover(edge.from, cursor.previous());
  return edge;
}

/// `NAME: FORMULA`, at the end of the statement unless it `has_patience`.
std::pair<Span, Expression> parse_named_formula(Cursor& cursor, bool has_patience = false) {
  if (cursor.following().text != ":" && (cursor.at(":") || is_reserved(cursor.token().text))) {
    cursor.reporter().fail(
        cursor.token().text,
        fmt::format("the formula needs a name: '{} NAME: ...'", cursor.previous()));
  }
  const Span name = take_label(cursor, "a name");
  cursor.expect(":");
  Expression formula = parse_formula(cursor);
  if (cursor.at("patience")) {
    if (!has_patience) cursor.reporter().fail(cursor.token().text, "only a 'goal' has a patience");
  } else if (!cursor.at_statement_end()) {
    cursor.fail_expected("an operator or the end of the line");
  }
  return {name, std::move(formula)};
}

}  // namespace

RuleSyntax parse_rule(Cursor& cursor, bool is_assumption) {
  if (cursor.following().text != ":" && cursor.accept("automaton")) {
    return parse_automaton(cursor, is_assumption);
  }
  auto [name, formula] = parse_named_formula(cursor);
  return {name, is_assumption, std::move(formula)};
}

RuleSyntax parse_automaton(Cursor& cursor, bool is_assumption) {
  RuleSyntax rule{take_label(cursor, "the automaton's name"), is_assumption};
  parse_block(cursor, [&] {
    if (!cursor.at("initial") || cursor.following().text == "->") {
      rule.edges.push_back(parse_edge(cursor));
      return;
    }
    cursor.take();
    const Span initial = take_state(cursor);
    if (!rule.initial.empty()) {
      cursor.reporter().fail(initial, "an automaton has one initial state", rule.initial,
                             "the first is named here");
    }
    rule.initial = initial;
  });
  if (rule.initial.empty()) {
    cursor.reporter().fail(rule.name, "the automaton needs a line 'initial STATE'");
  }
  return rule;
}

GoalSyntax parse_goal(Cursor& cursor) {
  auto [name, formula] = parse_named_formula(cursor, true);
  GoalSyntax goal{name, std::move(formula)};
  if (cursor.accept("patience")) goal.patience = parse_formula(cursor);
  return goal;
}

PreferSyntax parse_prefer(Cursor& cursor) {
  auto [name, formula] = parse_named_formula(cursor);
  return {name, std::move(formula)};
}

SeparateSyntax parse_separate(Cursor& cursor) {
  if (cursor.at_statement_end()) cursor.fail_expected("an array of vehicles, or a list of them,");
  return {parse_list(cursor)};
}

PrioritySyntax parse_priority(Cursor& cursor) {
  if (cursor.at_statement_end()) cursor.fail_expected("outputs, or 'in order',");
  if (!cursor.accept("in")) return {parse_list(cursor)};
  cursor.expect("order");
  return {};
}

}  // namespace shieldsynth::language

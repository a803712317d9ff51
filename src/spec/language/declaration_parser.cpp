// The statements that declare names: `const`, `def`, `input`, `output`, `var` and `latch`.
#include <fmt/format.h>

#include <algorithm>

#include "expression_parser.hpp"
#include "shieldsynth/base/text.hpp"
#include "statement_parsers.hpp"

namespace shieldsynth::language {
namespace {

Expression parse_declared_name(Cursor& cursor, std::string_view what) {
  const Span name = cursor.expect_name(what);
  Expression declared{.text = name, .mark = name};
  while (cursor.at("[")) {
    const Span opening = cursor.open("[");
    declared.add(parse_formula(cursor), cursor.reporter());
    if (cursor.at(":")) {
      cursor.reporter().fail(opening, fmt::format("an array has a size, as in '{0}[8]'; a word is "
                                                  "written '{0} : bits[8]'",
                                                  printable(name)));
    }
    cursor.close(opening, "]");
  }
  return declared;
}

Expression parse_single_name(Cursor& cursor, std::string_view what) {
  Expression name = parse_declared_name(cursor, fmt::format("the {}'s name", what));
  if (name.operands.empty()) return name;
  cursor.reporter().fail(
      name.mark,
      fmt::format("a {} takes no brackets; in a 'for', its name gets each index by itself", what));
}

/// The type with its `step`, and then `from`, `safe` and `at` in any order.
void parse_attributes(Cursor& cursor, SignalSyntax& signals) {
  if (cursor.accept(":")) signals.type = parse_values(cursor);
  if (signals.type && cursor.accept("step")) signals.step = parse_formula(cursor);
  while (cursor.at("from") || cursor.at("safe") || cursor.at("at")) {
    const Span word = cursor.take();
    std::optional<Expression>& value = word == "from"   ? signals.from
                                       : word == "safe" ? signals.safe
                                                        : signals.at;
    if (value) cursor.reporter().fail(word, fmt::format("'{}' is given twice", word));
    if (word == "safe" && signals.direction != Direction::output) {
      cursor.reporter().fail(word, "only an output has a safe value, as nothing else is corrected");
    }
    if (word == "at" && signals.direction != Direction::output)
      cursor.reporter().fail(word, "'at' goes with an output on a map");
    cursor.go_on();
    value = cursor.at("{") ? parse_values(cursor) : parse_formula(cursor);
  }
}

}  // namespace

ConstantSyntax parse_constant(Cursor& cursor) {
  ConstantSyntax constant{cursor.expect_name("the constant's name")};
  cursor.expect("=");
  constant.value = parse_formula(cursor);
  return constant;
}

DefSyntax parse_def(Cursor& cursor) {
  DefSyntax def{cursor.expect_name("the def's name")};
  if (cursor.at("(")) {
    if (is_function(def.name)) {
      cursor.reporter().fail(def.name,
                             fmt::format("'{}' is built in; take another name", def.name));
    }
    const Span opening = cursor.open("(");
    do {
      const Span name = cursor.expect_name("a parameter's name");
      if (std::ranges::count(def.parameters, unquoted(name), unquoted) != 0) {
        cursor.reporter().fail(name, fmt::format("{} is listed twice", in_quotes(unquoted(name))));
      }
      def.parameters.push_back(name);
    } while (cursor.accept(","));
    cursor.close(opening, ")");
  }
  cursor.expect("=");
  def.body = parse_formula(cursor);
  return def;
}

SignalSyntax parse_signals(Cursor& cursor, Direction direction) {
  SignalSyntax signals{.direction = direction};
  do {
    if (!signals.names.empty()) cursor.go_on();
    signals.names.push_back(parse_declared_name(cursor, "a signal's name"));
  } while (cursor.accept(","));
  parse_attributes(cursor, signals);
  if (!signals.type && !signals.from && !signals.safe && !signals.at &&
      !cursor.at_statement_end()) {
    cursor.fail_expected("',', ':' or the end of the line");
  }
  return signals;
}

SignalSyntax parse_variable(Cursor& cursor) {
  SignalSyntax variable{.role = Role::variable, .names = {parse_single_name(cursor, "variable")}};
  parse_attributes(cursor, variable);
  cursor.expect("=");
  variable.value = parse_formula(cursor);
  return variable;
}

SignalSyntax parse_latch(Cursor& cursor) {
  SignalSyntax latch{.role = Role::latch, .names = {parse_single_name(cursor, "latch")}};
  if (cursor.accept("until")) {
    latch.value = parse_formula(cursor);
  } else if (!cursor.at_statement_end()) {
    cursor.fail_expected("'until' or the end of the line");
  }
  return latch;
}

}  // namespace shieldsynth::language

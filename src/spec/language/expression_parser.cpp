#include "expression_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "limits.hpp"
#include "numerals.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

/// From loosest to tightest.
enum class Level : std::uint8_t {
  always,
  arrow,
  until,
  next,
  choice,
  disjunction,
  conjunction,
  negation,
  comparison,
  sum,
  product,
  operand,
};

Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

struct Operator {
  std::string_view text;
  Form form;
  Level level;
};

constexpr std::array<Operator, 8> kPrefixOperators{{
    {"always", Form::always, Level::always},
    {"never", Form::never, Level::always},
    {"eventually", Form::eventually, Level::next},
    {"next", Form::next, Level::next},
    {"within", Form::within, Level::next},
    {"throughout", Form::throughout, Level::next},
    {"!", Form::negation, Level::negation},
    {"-", Form::minus, Level::operand},
}};

constexpr std::array<Operator, 20> kInfixOperators{{
    {"->", Form::implication, Level::arrow},
    {"<->", Form::equivalence, Level::arrow},
    {"until", Form::until, Level::until},
    {"since", Form::since, Level::until},
    {"?", Form::choice, Level::choice},
    {"||", Form::disjunction, Level::disjunction},
    {"&&", Form::conjunction, Level::conjunction},
    {"==", Form::comparison, Level::comparison},
    {"!=", Form::comparison, Level::comparison},
    {"<", Form::comparison, Level::comparison},
    {"<=", Form::comparison, Level::comparison},
    {">", Form::comparison, Level::comparison},
    {">=", Form::comparison, Level::comparison},
    {"in", Form::member, Level::comparison},
    {"crosses", Form::crosses, Level::comparison},
    {"+", Form::sum, Level::sum},
    {"-", Form::sum, Level::sum},
    {"*", Form::product, Level::product},
    {"/", Form::quotient, Level::product},
    {"%", Form::remainder, Level::product},
}};

struct Function {
  std::string_view name;
  Form form;
  std::size_t operands;  ///< 0 for two or more.
};

/// Not reserved: without a bracket after them, these are names.
constexpr std::array<Function, 13> kFunctions{{
    {"prev", Form::prev, 1},
    {"rose", Form::rose, 1},
    {"fell", Form::fell, 1},
    {"stable", Form::stable, 1},
    {"abs", Form::magnitude, 1},
    {"min", Form::least, 0},
    {"max", Form::greatest, 0},
    {"design", Form::design, 1},
    {"leg", Form::leg, 1},
    {"distance", Form::distance, 2},
    {"sum", Form::gathering, 3},
    {"any", Form::gathering, 3},
    {"all", Form::gathering, 3},
}};

const Function* function_named(std::string_view word) {
  const auto found = std::ranges::find(kFunctions, word, &Function::name);
  return found == kFunctions.end() ? nullptr : &*found;
}

bool can_start_operand(const Token& token) {
  if (token.kind == TokenKind::word) return token.text != "in" && token.text != "until";
  return token.kind == TokenKind::quoted || token.kind == TokenKind::number || token.text == "(" ||
         token.text == "!";
}

/// Precedence climbing. An error abandons the parser along with the statement.
class ExpressionParser {
 public:
  explicit ExpressionParser(Cursor& cursor, bool is_predicate = false)
      : cursor_(cursor), reporter_(cursor.reporter()), is_predicate_(is_predicate) {}

  /// Reads operators of `loosest` and tighter levels.
  Expression expression(Level loosest) {
    if (++depth_ > kMaxNesting) {
      reporter_.refuse(cursor_.token().text,
                       fmt::format("the nesting is deeper than the limit of {}", kMaxNesting));
    }
    Expression left = operand();
    for (const Operator* infix = ahead(kInfixOperators);
         infix != nullptr && infix->level >= loosest; infix = ahead(kInfixOperators)) {
      left = infix_expression(*infix, std::move(left));
    }
    --depth_;
    return left;
  }

  Expression values() {
    if (!cursor_.at("{")) return value_or_range();
    Expression set{.form = Form::set, .mark = cursor_.open("{")};
    while (!cursor_.at("}") && !cursor_.at_line_end()) {
      set.add(value_or_range(), reporter_);
      if (!cursor_.accept(",")) break;
    }
    if (!cursor_.at("}") && !cursor_.at_line_end()) cursor_.fail_expected("',' or '}'");
    set.text = cover(set.mark, cursor_.close(set.mark, "}"));
    return set;
  }

  Expression value_or_range() {
    Expression low = expression(Level::sum);
    if (!cursor_.at("..")) return low;
    Expression range = started(Form::range, std::move(low));
    range.mark = cursor_.take();
    add_operand(range, Level::sum);
    return range;
  }

 private:
  [[nodiscard]] const Operator* ahead(std::span<const Operator> operators) const {
    Span text = cursor_.token().text;
    if (is_predicate_ && (text == "&" || text == "|")) text = text == "&" ? "&&" : "||";
    const auto found = std::ranges::find(operators, text, &Operator::text);
    return found == operators.end() ? nullptr : &*found;
  }

  [[nodiscard]] Expression started(Form form, Expression first) const {
    Expression result{.form = form, .text = first.text, .mark = first.text};
    result.add(std::move(first), reporter_);
    return result;
  }

  void add_operand(Expression& parent, Level level) {
    cursor_.go_on();
    parent.add(expression(level), reporter_);
    parent.text = cover(parent.text, cursor_.previous());
  }

  /// The operand of a temporal operator, and the bound before it if there is one.
  void add_bounded_operand(Expression& parent, Level level) {
    std::optional<Expression> bound;
    if (cursor_.at("[")) {
      const Span opening = cursor_.open("[");
      bound = expression(Level::choice);
      cursor_.close(opening, "]");
    }
    const bool endless = parent.form == Form::always || parent.form == Form::never;
    if (bound && endless) {
      reporter_.fail(parent.mark, fmt::format("'{}' takes no bound; for some steps only, write "
                                              "'throughout[n] {}...'",
                                              parent.mark, parent.form == Form::never ? "!" : ""));
    }
    if (!bound && (parent.form == Form::within || parent.form == Form::throughout)) {
      reporter_.fail(parent.mark, fmt::format("'{0}' needs a bound, as in '{0}[5]'", parent.mark));
    }
    add_operand(parent, level);
    if (bound) parent.add(std::move(*bound), reporter_);
  }

  Expression infix_expression(const Operator& infix, Expression left) {
    Expression result = started(infix.form, std::move(left));
    result.mark = cursor_.take();
    if (infix.level == Level::arrow) {
      add_operand(result, infix.level);
    } else if (infix.form == Form::since) {
      if (cursor_.at("["))
        reporter_.fail(result.mark, "'since' takes no bound; see 'once[n]' and 'held[n]'");
      add_operand(result, infix.level);
    } else if (infix.form == Form::choice) {
      add_operand(result, Level::always);
      cursor_.expect(":");
      add_operand(result, infix.level);
    } else if (infix.form == Form::quotient || infix.form == Form::remainder) {
      add_operand(result, Level::operand);
    } else if (infix.level == Level::until) {
      add_bounded_operand(result, infix.level);
    } else if (infix.level == Level::comparison) {
      finish_comparison(result);
    } else {
      finish_chain(result, infix);
    }
    return result;
  }

  void finish_comparison(Expression& comparison) {
    if (comparison.form == Form::member) {
      cursor_.go_on();
      comparison.add(values(), reporter_);
      comparison.text = cover(comparison.text, cursor_.previous());
    } else {
      add_operand(comparison, Level::sum);
    }
    if (const Operator* more = ahead(kInfixOperators);
        more != nullptr && more->level >= Level::comparison) {
      reporter_.fail(cursor_.token().text,
                     "comparisons cannot be chained; join them with '&&', or use brackets");
    }
  }

  void finish_chain(Expression& chain, const Operator& infix) {
    for (Span mark = chain.mark;; mark = cursor_.take()) {
      add_operand(chain, tighter(infix.level));
      if (mark == "-")
        chain.operands.back() = started(Form::minus, std::move(chain.operands.back()));
      const Operator* more = ahead(kInfixOperators);
      if (more == nullptr || more->form != infix.form) return;
    }
  }

  Expression operand() {
    const Operator* prefix = ahead(kPrefixOperators);
    if (prefix == nullptr) return with_selects(primary());
    Expression result{.form = prefix->form, .text = cursor_.token().text, .mark = cursor_.take()};
    if (prefix->level <= Level::next) {
      add_bounded_operand(result, prefix->level);
    } else {
      add_operand(result, prefix->level);
    }
    return result;
  }

  Expression primary() {
    if (cursor_.at("(")) return bracketed();
    if (cursor_.at(TokenKind::number)) return number();
    Expression result{.text = cursor_.token().text, .mark = cursor_.token().text};
    if (cursor_.at("true") || cursor_.at("false")) {
      result.form = Form::truth;
      result.value = cursor_.take() == "true" ? 1 : 0;
    } else if (cursor_.expect_name("a name or a value") != "not" && cursor_.at("(")) {
      finish_call(result);
    }
    return result;
  }

  Expression bracketed() {
    const Span opening = cursor_.open("(");
    Expression inner = expression(Level::always);
    inner.text = cover(opening, cursor_.close(opening, ")"));
    return inner;
  }

  void finish_call(Expression& call) {
    const Function* function = function_named(call.mark);
    call.form = function == nullptr ? Form::call : function->form;
    const Span opening = cursor_.open("(");
    if (call.form == Form::gathering) {
      if (cursor_.following().text != "in") {
        reporter_.fail(call.mark, fmt::format("'{0}' needs an index, as in '{0}(i in 0..7: x[i])'",
                                              call.mark));
      }
      call.add({.text = cursor_.token().text, .mark = cursor_.expect_name("an index")}, reporter_);
      cursor_.take();
      call.add(values(), reporter_);
      cursor_.expect(":");
      add_operand(call, Level::always);
    } else {
      do {
        add_operand(call, Level::always);
      } while (cursor_.accept(","));
    }
    call.text = cover(call.mark, cursor_.close(opening, ")"));
    const std::size_t given = call.operands.size();
    if (function == nullptr || (function->operands == 0 ? given > 1 : given == function->operands))
      return;
    reporter_.fail(call.text,
                   fmt::format("'{}' takes {}, not {}", call.mark,
                               function->operands == 0 ? "2 or more operands"
                                                       : counted(function->operands, "operand"),
                               given));
  }

  Expression with_selects(Expression whole) {
    while (cursor_.at("[")) {
      whole = started(Form::select, std::move(whole));
      whole.mark = cursor_.open("[");
      add_operand(whole, Level::choice);
      if (cursor_.accept(":")) add_operand(whole, Level::choice);
      whole.text = cover(whole.text, cursor_.close(whole.mark, "]"));
      if (is_past_window(whole)) return past_window(std::move(whole));
    }
    return whole;
  }

  /// `once[n]` is an operator where an operand follows, and else an element of `once`.
  [[nodiscard]] bool is_past_window(const Expression& select) const {
    const Span name = select.operands[0].text;
    const bool is_infix =
        (cursor_.at("since") || cursor_.at("crosses") || cursor_.at("patience")) &&
        can_start_operand(cursor_.following());
    return (name == "once" || name == "held") && select.operands.size() == 2 &&
           can_start_operand(cursor_.token()) && !is_infix;
  }

  Expression past_window(Expression select) {
    const Span name = select.operands[0].text;
    Expression window{.form = name == "once" ? Form::once : Form::held, .text = name, .mark = name};
    add_operand(window, Level::next);
    window.add(std::move(select.operands[1]), reporter_);
    return window;
  }

  Expression number() {
    const Span text = cursor_.take();
    auto [digits, unit] = split_unit(text);
    if (unit.empty() && seconds_in(cursor_.token().text)) unit = cursor_.take();
    if (seconds_in(unit)) {
      return {.form = Form::time, .text = cover(text, unit), .mark = digits, .spelling = unit};
    }
    if (text.find('.') != Span::npos) {
      decimal_number(text, reporter_);
      return {.form = Form::decimal, .text = text, .mark = text};
    }
    const Bits bits = whole_number(text, reporter_);
    if (bits > Bits::of(kMaxNumber, 127))
      return {.form = Form::wide_number, .text = text, .mark = text};
    return {.form = Form::number, .text = text, .mark = text, .value = bits.integer(127, false)};
  }

  Cursor& cursor_;
  Reporter& reporter_;
  bool is_predicate_;
  unsigned depth_ = 0;
};

}  // namespace

bool is_function(std::string_view word) { return function_named(word) != nullptr; }

std::vector<std::string_view> function_names() {
  std::vector<std::string_view> names;
  names.reserve(kFunctions.size());
  for (const Function& function : kFunctions) names.push_back(function.name);
  return names;
}

Expression parse_formula(Cursor& cursor) {
  cursor.go_on();
  return ExpressionParser(cursor).expression(Level::always);
}

Expression parse_predicate(Cursor& cursor) {
  return ExpressionParser(cursor, true).expression(Level::always);
}

Expression parse_values(Cursor& cursor) {
  cursor.go_on();
  return ExpressionParser(cursor).values();
}

std::vector<Expression> parse_list(Cursor& cursor) {
  std::vector<Expression> list;
  do {
    cursor.go_on();
    list.push_back(ExpressionParser(cursor).value_or_range());
  } while (cursor.accept(","));
  return list;
}

}  // namespace shieldsynth::language

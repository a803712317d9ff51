#include "expression_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "limits.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {
namespace {

/// From loosest to tightest.
enum class Level : std::uint8_t {
  always,
  arrow,
  until,
  next,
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

constexpr std::array<Operator, 15> kInfixOperators{{
    {"->", Form::implication, Level::arrow},
    {"<->", Form::equivalence, Level::arrow},
    {"until", Form::until, Level::until},
    {"||", Form::disjunction, Level::disjunction},
    {"&&", Form::conjunction, Level::conjunction},
    {"==", Form::comparison, Level::comparison},
    {"!=", Form::comparison, Level::comparison},
    {"<", Form::comparison, Level::comparison},
    {"<=", Form::comparison, Level::comparison},
    {">", Form::comparison, Level::comparison},
    {">=", Form::comparison, Level::comparison},
    {"in", Form::member, Level::comparison},
    {"+", Form::sum, Level::sum},
    {"-", Form::sum, Level::sum},
    {"*", Form::product, Level::product},
}};

/// Not reserved: without a bracket after them, these are names.
constexpr std::array<Operator, 4> kFunctions{{
    {"prev", Form::prev, Level::operand},
    {"rose", Form::rose, Level::operand},
    {"fell", Form::fell, Level::operand},
    {"stable", Form::stable, Level::operand},
}};

/// Precedence climbing. An error abandons the parser along with the statement.
class ExpressionParser {
 public:
  explicit ExpressionParser(Cursor& cursor) : cursor_(cursor), reporter_(cursor.reporter()) {}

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
      set.operands.push_back(value_or_range());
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
    const auto found = std::ranges::find(operators, cursor_.token().text, &Operator::text);
    return found == operators.end() ? nullptr : &*found;
  }

  static Expression started(Form form, Expression first) {
    Expression result{.form = form, .text = first.text, .mark = first.text};
    result.operands.push_back(std::move(first));
    return result;
  }

  void add_operand(Expression& parent, Level level) {
    cursor_.go_on();
    parent.operands.push_back(expression(level));
    parent.text = cover(parent.text, cursor_.previous());
  }

  /// The operand of a temporal operator, and the bound before it if there is one.
  void add_bounded_operand(Expression& parent, Level level) {
    std::optional<Expression> bound;
    if (cursor_.at("[")) {
      const Span opening = cursor_.open("[");
      bound = expression(Level::sum);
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
    if (bound) parent.operands.push_back(std::move(*bound));
  }

  Expression infix_expression(const Operator& infix, Expression left) {
    Expression result = started(infix.form, std::move(left));
    result.mark = cursor_.take();
    if (infix.level == Level::arrow) {
      add_operand(result, infix.level);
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
      comparison.operands.push_back(values());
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
    const Span first = cursor_.token().text;
    Expression result{.text = first, .mark = first};
    if (const Operator* prefix = ahead(kPrefixOperators)) {
      cursor_.take();
      result.form = prefix->form;
      if (prefix->level <= Level::next) {
        add_bounded_operand(result, prefix->level);
      } else {
        add_operand(result, prefix->level);
      }
    } else if (cursor_.at("(")) {
      result = bracketed();
    } else if (const Operator* function = ahead(kFunctions);
               function != nullptr && cursor_.following().text == "(") {
      cursor_.take();
      result.form = function->form;
      result.operands.push_back(bracketed());
      result.text = cover(first, cursor_.previous());
    } else if (cursor_.at("true") || cursor_.at("false")) {
      result.form = Form::truth;
      result.value = cursor_.take() == "true" ? 1 : 0;
    } else if (cursor_.at(TokenKind::number)) {
      result.form = Form::number;
      result.value = number(cursor_.take());
    } else {
      cursor_.expect_name("a name or a value");
    }
    return result;
  }

  Expression bracketed() {
    const Span opening = cursor_.open("(");
    Expression inner = expression(Level::always);
    inner.text = cover(opening, cursor_.close(opening, ")"));
    return inner;
  }

  std::int64_t number(Span text) {
    const int base = text.starts_with("0x") ? 16 : text.starts_with("0b") ? 2 : 10;
    const char* end = text.data() + text.size();
    std::int64_t value = 0;
    const auto [stop, problem] =
        std::from_chars(text.data() + (base == 10 ? 0 : 2), end, value, base);
    if (stop != end || problem == std::errc::invalid_argument) {
      reporter_.fail(text, fmt::format("{} is not a whole number", in_quotes(text)));
    }
    if (problem == std::errc::result_out_of_range || value > kMaxNumber) {
      reporter_.refuse(text, fmt::format("this number is past the limit of {}", kMaxNumber));
    }
    return value;
  }

  Cursor& cursor_;
  Reporter& reporter_;
  unsigned depth_ = 0;
};

}  // namespace

Expression parse_formula(Cursor& cursor) {
  cursor.go_on();
  return ExpressionParser(cursor).expression(Level::always);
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

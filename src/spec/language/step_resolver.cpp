#include <fmt/format.h>

#include "lexer.hpp"
#include "limits.hpp"
#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

std::optional<Op> connective(Form form) {
  if (form == Form::negation) return Op::negation;
  if (form == Form::conjunction) return Op::conjunction;
  if (form == Form::disjunction) return Op::disjunction;
  if (form == Form::implication) return Op::implication;
  if (form == Form::equivalence) return Op::equivalence;
  return std::nullopt;
}

Term StepResolver::condition(const Expression& expression) {
  Typed value = typed(expression);
  if (value.is_condition) return std::move(value.term);
  reporter_.fail(expression.text,
                 fmt::format("expected a condition, but {} is {}; compare it with something",
                             in_quotes(on_one_line(expression.text)),
                             value.named != nullptr ? type_text(value.named->signal.type)
                                                    : std::string("a number")));
}

void StepResolver::count_term(Span place) {
  if (++terms_ <= kMaxTerms) return;
  reporter_.refuse(place,
                   fmt::format("the formula has more parts than the limit of {}", kMaxTerms));
}

Term StepResolver::copy(const Term& term, Span place) {
  count_term(place);
  Term result{.op = term.op, .value = term.value, .signal = term.signal};
  for (const Term& operand : term.operands) result.operands.push_back(copy(operand, place));
  return result;
}

StepResolver::Typed StepResolver::typed(const Expression& expression) {
  count_term(expression.mark);
  if (const std::optional<Op> op = connective(expression.form)) {
    return {of_each_operand(*op, expression, expression.operands.size(),
                            [&](const Expression& operand) { return condition(operand); })};
  }
  switch (expression.form) {
    case Form::name:
      return name(expression);
    case Form::number:
    case Form::truth:
      return constant(expression);
    case Form::sum:
      return sum(expression);
    case Form::product:
      return product(expression);
    case Form::minus:
      return scaled(number(expression.operands[0]), -1, expression.text);
    case Form::comparison:
      return {comparison(expression.operands[0], expression.mark, expression.operands[1])};
    case Form::member:
      return {member(expression.operands[0], expression.operands[1])};
    case Form::prev:
    case Form::rose:
    case Form::fell:
    case Form::stable:
      return looking_back(expression);
    default:
      reporter_.fail(expression.mark,
                     fmt::format("'{}' speaks of later steps, so it cannot stand in a comparison, "
                                 "a sum, an edge's guard or the brackets of 'prev' and its kin",
                                 expression.mark));
  }
}

StepResolver::Typed StepResolver::name(const Expression& expression) {
  const std::string_view text = unquoted(expression.mark);
  if (const DeclaredSignal* declared = scope_.find(text)) {
    const SignalType& type = declared->signal.type;
    return {{.op = Op::signal, .signal = declared->signal.name},
            static_cast<std::int64_t>(type.low),
            static_cast<std::int64_t>(type.high),
            type.kind == TypeKind::boolean,
            declared->values != nullptr ? declared : nullptr};
  }
  if (constants_.place(text)) return constant(expression);
  if (const std::optional<std::string> meaning = scope_.other_meaning(text)) {
    reporter_.fail(expression.mark,
                   fmt::format("expected a signal, but {} is {}", in_quotes(text), *meaning));
  }
  std::vector<std::string_view> known = scope_.signal_names();
  for (const std::string_view constant : constants_.names()) known.push_back(constant);
  known.insert(known.end(), {"true", "false"});
  constants_.fail_unknown(expression.mark, "name", known);
}

StepResolver::Typed StepResolver::constant(const Expression& expression) {
  const ConstantValue found = constants_.value(expression);
  const bool is_truth = found.form == Form::truth;
  const std::int64_t value = is_truth ? found.number : constants_.number(expression);
  return {constant_term(value), value, value, is_truth};
}

StepResolver::Typed StepResolver::as_number(Typed value, const Expression& expression) {
  if (value.named == nullptr) return {std::move(value.term), value.low, value.high, false};
  const std::optional<std::int64_t> first = value.named->values->first_number();
  if (!first) {
    reporter_.fail(expression.text, fmt::format("expected a number, but {} is {}",
                                                in_quotes(on_one_line(expression.text)),
                                                type_text(value.named->signal.type)));
  }
  return {make_term(Op::sum, 0, std::move(value.term), constant_term(*first)), value.low + *first,
          value.high + *first, false};
}

StepResolver::Typed StepResolver::scaled(Typed value, std::int64_t factor, Span place) {
  const std::int64_t a = constants_.product(value.low, factor, place);
  const std::int64_t b = constants_.product(value.high, factor, place);
  return {a == b ? constant_term(a) : make_term(Op::scale, factor, std::move(value.term)),
          std::min(a, b), std::max(a, b), false};
}

StepResolver::Typed StepResolver::sum(const Expression& expression) {
  Typed total{.high = 0, .is_condition = false};
  total.term =
      of_each_operand(Op::sum, expression, expression.operands.size(), [&](const Expression& part) {
        Typed value = number(part);
        total.low = constants_.sum(total.low, value.low, expression.text);
        total.high = constants_.sum(total.high, value.high, expression.text);
        return std::move(value.term);
      });
  return total;
}

StepResolver::Typed StepResolver::product(const Expression& expression) {
  std::optional<Typed> varying;
  std::int64_t factor = 1;
  for (const Expression& operand : expression.operands) {
    Typed value = number(operand);
    if (value.low == value.high) {
      factor = constants_.product(factor, value.low, expression.text);
    } else if (varying) {
      reporter_.fail(expression.text, "a signal can be multiplied only by a constant");
    } else {
      varying = std::move(value);
    }
  }
  return scaled(varying ? std::move(*varying) : Typed{constant_term(1), 1, 1}, factor,
                expression.text);
}

StepResolver::Typed StepResolver::looking_back(const Expression& expression) {
  if (steps_back_ == kMaxPrevDepth) {
    reporter_.refuse(expression.mark,
                     fmt::format("this looks back more steps than the limit of {}", kMaxPrevDepth));
  }
  const Expression& operand = expression.operands[0];
  const bool is_edge = expression.form == Form::rose || expression.form == Form::fell;
  Typed now;
  ++steps_back_;
  const bool known = attempt([&] { now = is_edge ? Typed{condition(operand)} : typed(operand); });
  --steps_back_;
  if (!known) throw Abandoned{};
  if (expression.form == Form::prev) {
    now.term = make_term(Op::prev, 0, std::move(now.term));
    return now;
  }
  Term before = make_term(Op::prev, 0, copy(now.term, expression.mark));
  const Span relation = !is_edge ? "==" : expression.form == Form::rose ? ">" : "<";
  return {related(std::move(now.term), relation, std::move(before))};
}

}  // namespace shieldsynth::language

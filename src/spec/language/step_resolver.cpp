// The part of `StepResolver` that reads names, conditions and the past.
#include <fmt/format.h>

#include <utility>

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

const DeclaredSignal& Names::port(const Expression& name, Direction direction,
                                  const std::string& problem) {
  const Reporter::Inside inside(reporter, name.use);
  if (name.form != Form::name) reporter.fail(name.text, problem);
  const DeclaredSignal* declared = scope.find(name.name());
  if (declared == nullptr && !constants.place(name.name())) scope.fail_unknown(name);
  if (declared != nullptr && declared->is_foreign) {
    demands.push_back(
        {declared->signal.name, direction, {Severity::error, reporter.locate(name.text), problem}});
  } else if (declared == nullptr || declared->role != Role::port ||
             declared->signal.direction != direction) {
    reporter.fail(name.text, problem);
  }
  return *declared;
}

bool StepResolver::Typed::is_wide() const { return bits > kMaxIntegerBits; }

std::string StepResolver::Typed::description() const {
  if (named != nullptr) return type_text(named->signal.type);
  if (is_condition) return "a Boolean";
  if (denominator != 0) return "a decimal";
  return bits != 0 ? type_text(SignalType::bits(bits)) : "a number";
}

void StepResolver::fail_type(const Expression& expression, const Typed& found,
                             std::string_view expected, std::string_view advice) {
  const Reporter::Inside inside(reporter_, expression.use);
  reporter_.fail(expression.text,
                 fmt::format("expected {}, but {} is {}{}{}", expected,
                             in_quotes(on_one_line(expression.text)), found.description(),
                             advice.empty() ? "" : "; ", advice));
}

Term StepResolver::condition(const Expression& expression) {
  Typed value = typed(expression);
  if (!value.is_condition) fail_type(expression, value, "a condition", "compare it with something");
  return std::move(value.term);
}

Term StepResolver::preference(const Expression& expression) {
  may_read_design_ = true;
  return condition(expression);
}

Term StepResolver::value_for(const Expression& expression, const DeclaredSignal& variable) {
  const SignalType& type = variable.signal.type;
  if (variable.values != nullptr) return code_of(expression, variable);
  if (type.real) return in_steps(number(expression), type.real->step, expression.text);
  if (type.kind == TypeKind::integer) {
    Typed count = number(expression);
    if (count.parts() == 1) return std::move(count.term);
    fail_type(expression, count, "a whole number", "give the variable's range a 'step'");
  }
  Typed value = typed(expression);
  if (type.kind == TypeKind::bits) return word_of(type.bit_count, std::move(value), expression);
  if (!value.is_condition) {
    fail_type(expression, value, "a condition",
              "a variable that is no Boolean needs a type, as in ': 0..15'");
  }
  return std::move(value.term);
}

void StepResolver::count_term(Span place) {
  if (++terms_ <= kMaxTerms) return;
  reporter_.refuse(place,
                   fmt::format("the formula has more parts than the limit of {}", kMaxTerms));
}

Term StepResolver::copy(const Term& term, Span place) {
  count_term(place);
  Term result{.op = term.op,
              .width = term.width,
              .value = term.value,
              .signal = term.signal,
              .table = term.table};
  for (const Term& operand : term.operands) result.operands.push_back(copy(operand, place));
  return result;
}

StepResolver::Typed StepResolver::typed(const Expression& expression) {
  const Reporter::Inside inside(reporter_, expression.use);
  count_term(expression.mark);
  const std::vector<Expression>& operands = expression.operands;
  if (const std::optional<Op> op = connective(expression.form)) {
    return {of_each_operand(*op, expression, operands.size(),
                            [&](const Expression& operand) { return condition(operand); })};
  }
  switch (expression.form) {
    case Form::name:
      return name(expression);
    case Form::number:
    case Form::wide_number:
    case Form::decimal:
    case Form::time:
    case Form::truth:
      return constant(expression);
    case Form::sum:
      return sum(expression);
    case Form::product:
      return product(expression);
    case Form::minus:
      return scaled(number(operands[0]), -1, expression.text);
    case Form::quotient:
    case Form::remainder:
      return division(expression);
    case Form::least:
    case Form::greatest:
      return extreme(expression);
    case Form::magnitude:
      return magnitude(expression);
    case Form::choice:
      return choice(expression);
    case Form::select:
      return select(expression);
    case Form::comparison:
      return {comparison(operands[0], expression.mark, operands[1], expression.text)};
    case Form::member:
      return {member(expression)};
    case Form::design: {
      Typed given = design(expression);
      if (is_real(expression)) name(operands[0]);
      return given;
    }
    case Form::leg:
      return leg(expression);
    case Form::crosses:
      return {crosses(expression)};
    case Form::distance:
      return distance(expression);
    case Form::prev:
    case Form::rose:
    case Form::fell:
    case Form::stable:
    case Form::since:
    case Form::once:
    case Form::held: {
      Typed result;
      look_back(expression, [&] { result = past(expression); });
      return result;
    }
    default:
      reporter_.fail(
          expression.mark,
          fmt::format("'{}' speaks of later steps, {}", expression.mark,
                      may_read_design_
                          ? "and a preference is about one step: the one that is corrected"
                          : "so it cannot stand in a comparison, a sum, a '?:', a variable, an "
                            "edge's guard, or under 'prev', 'since' and their kin"));
  }
}

StepResolver::Typed StepResolver::of_signal(Op op, const DeclaredSignal& declared) {
  const SignalType& type = declared.signal.type;
  Term term{.op = op, .signal = declared.signal.name};
  if (type.kind == TypeKind::bits) return word(std::move(term), type.bit_count);
  if (type.real && !is_cut_into_cases(type)) {
    const Integer size = type.real->step.numerator();
    return {.term = size == 1 ? std::move(term) : make_term(Op::scale, size, std::move(term)),
            .low = type.low * size,
            .high = type.high * size,
            .is_condition = false,
            .denominator = type.real->step.denominator()};
  }
  return {std::move(term), type.low, type.high, type.kind == TypeKind::boolean,
          declared.values != nullptr ? &declared : nullptr};
}

StepResolver::Typed StepResolver::name(const Expression& expression) {
  if (is_real(expression)) {
    fail_real(expression.text,
              fmt::format("{} is a 'real', which can only be compared, and not used as it is here",
                          in_quotes(expression.name())));
  }
  if (const DeclaredSignal* declared = scope_.find(expression.name()))
    return of_signal(Op::signal, *declared);
  if (!constants_.place(expression.name())) scope_.fail_unknown(expression);
  return constant(expression);
}

StepResolver::Typed StepResolver::constant(const Expression& expression) {
  const ConstantValue found = constants_.value(expression);
  if (found.form == Form::decimal) {
    return {constant_term(found.number),
            found.number,
            found.number,
            false,
            nullptr,
            0,
            found.denominator};
  }
  const bool is_truth = found.form == Form::truth;
  const Integer value = is_truth ? found.number : constants_.number(expression);
  return {constant_term(value), value, value, is_truth};
}

StepResolver::Typed StepResolver::design(const Expression& expression) {
  if (!may_read_design_) {
    reporter_.fail(expression.mark,
                   "'design' can stand only in a 'prefer': rules and variables "
                   "speak of the outputs as they are sent");
  }
  if (!past_operator_.empty()) {
    reporter_.fail(expression.mark,
                   fmt::format("'design' cannot stand under '{}': what the design gave "
                               "in earlier steps is not kept",
                               past_operator_));
  }
  return of_signal(Op::design, names_.port(expression.operands[0], Direction::output,
                                           "'design' takes the name of an output"));
}

void StepResolver::look_back(const Expression& expression, const std::function<void()>& read) {
  const Form form = expression.form;
  const unsigned steps = form == Form::since || form == Form::once || form == Form::held ? 0 : 1;
  if (steps_back_ + steps > kMaxPrevDepth) {
    reporter_.refuse(expression.mark,
                     fmt::format("this looks back more steps than the limit of {}", kMaxPrevDepth));
  }
  const Span outer = std::exchange(past_operator_, expression.mark);
  steps_back_ += steps;
  const bool known = attempt(read);
  steps_back_ -= steps;
  past_operator_ = outer;
  if (!known) throw Abandoned{};
}

StepResolver::Typed StepResolver::past(const Expression& expression) {
  const Form form = expression.form;
  const Expression& operand = expression.operands[0];
  if (form == Form::since) {
    return {of_each_operand(Op::since, expression, 2,
                            [&](const Expression& part) { return condition(part); })};
  }
  if (form == Form::once || form == Form::held) {
    const Integer steps = constants_.bound(expression.operands[1]);
    return {make_term(form == Form::once ? Op::once : Op::held, steps, condition(operand))};
  }
  const bool is_edge = form == Form::rose || form == Form::fell;
  Typed now = is_edge ? Typed{condition(operand)} : typed(operand);
  if (form == Form::prev) {
    now.term = make_term(Op::prev, 0, std::move(now.term));
    return now;
  }
  Term before = make_term(Op::prev, 0, copy(now.term, expression.mark));
  const Span relation = !is_edge ? "==" : form == Form::rose ? ">" : "<";
  return {related(std::move(now.term), relation, std::move(before))};
}

}  // namespace shieldsynth::language

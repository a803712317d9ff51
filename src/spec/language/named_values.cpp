// The part of `StepResolver` that tells what is a value of an enumeration or a waypoint.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "resolver.hpp"
#include "shieldsynth/base/text.hpp"

namespace shieldsynth::language {

/// The first signal with named values whose value the expression can take.
const DeclaredSignal* StepResolver::first_named_type(const Expression& expression) const {
  const std::vector<Expression>& operands = expression.operands;
  if (expression.form == Form::prev || expression.form == Form::design)
    return first_named_type(operands[0]);
  if (expression.form == Form::choice) {
    const DeclaredSignal* first = first_named_type(operands[1]);
    return first != nullptr ? first : first_named_type(operands[2]);
  }
  if (expression.form != Form::name) return nullptr;
  const DeclaredSignal* declared = scope_.find(expression.name());
  return declared != nullptr && declared->values != nullptr ? declared : nullptr;
}

/// What `typed` gives as `named`.
const DeclaredSignal* StepResolver::named_type(const Expression& expression) const {
  if (expression.form == Form::prev) return named_type(expression.operands[0]);
  const DeclaredSignal* first = first_named_type(expression);
  if (first == nullptr || expression.form != Form::choice) return first;
  return has_type_of(expression, *first) ? first : nullptr;
}

bool StepResolver::mentions_signal(const Expression& expression) const {
  if (expression.form == Form::name) return scope_.find(expression.name()) != nullptr;
  return std::ranges::any_of(expression.operands,
                             [&](const Expression& operand) { return mentions_signal(operand); });
}

/// A value hides a signal of its name, so that `mode == busy` reads well beside `input busy`.
bool StepResolver::is_value_of(const Expression& expression, const DeclaredSignal& named) const {
  if (expression.form == Form::choice) return constants_.is_known(expression);
  if (!mentions_signal(expression)) return true;
  if (expression.form != Form::name || !named.values->find(expression.name())) return false;
  if (const DeclaredSignal* signal = named_type(expression);
      signal != nullptr && signal->values->has_names_of(*named.values)) {
    reporter_.fail(expression.mark, fmt::format("{} could be the signal or the value; rename one",
                                                in_quotes(expression.name())));
  }
  return true;
}

bool StepResolver::has_type_of(const Expression& expression, const DeclaredSignal& named) const {
  if (expression.form == Form::choice) {
    return has_type_of(expression.operands[1], named) && has_type_of(expression.operands[2], named);
  }
  // Beside waypoints that are numbers, as in `flying ? loc : 0`, another number is no mistake.
  if (named.values->first_number() && constants_.is_known(expression)) {
    return named.values->find(constants_.value(expression).text()).has_value();
  }
  if (expression.form != Form::prev && is_value_of(expression, named)) return true;
  const DeclaredSignal* own = named_type(expression);
  return own != nullptr && own->values->has_names_of(*named.values);
}

Term StepResolver::code_of(const Expression& expression, const DeclaredSignal& named) {
  const Reporter::Inside inside(reporter_, expression.use);
  if (expression.form == Form::choice) {
    return of_each_operand(Op::choice, expression, 3, [&](const Expression& operand) {
      return &operand == expression.operands.data() ? condition(operand) : code_of(operand, named);
    });
  }
  if (expression.form != Form::prev && is_value_of(expression, named)) {
    return constant_term(named.values->code(expression));
  }
  Typed value = typed(expression);
  if (value.named == nullptr || !value.named->values->has_names_of(*named.values)) {
    fail_type(expression, value, type_text(named.signal.type));
  }
  return std::move(value.term);
}

}  // namespace shieldsynth::language

// Looks up the names of a formula, checks its types, and refuses what is no safety property.
#pragma once

#include "scope.hpp"
#include "shieldsynth/spec/term.hpp"

namespace shieldsynth::language {

/// A formula that speaks of one step and may look back. Its members report errors and abandon the
/// statement.
class StepResolver {
 public:
  StepResolver(const Scope& scope, Constants& constants, Reporter& reporter)
      : scope_(scope), constants_(constants), reporter_(reporter) {}

  Term condition(const Expression& expression);

 private:
  struct Typed {
    Term term;
    std::int64_t low = 0;
    std::int64_t high = 1;
    bool is_condition = true;
    const DeclaredSignal* named = nullptr;  ///< A signal of its type, if its values have names.
  };

  void count_term(Span place);
  Term copy(const Term& term, Span place);
  Typed typed(const Expression& expression);
  Typed name(const Expression& expression);
  Typed constant(const Expression& expression);
  Typed number(const Expression& expression) { return as_number(typed(expression), expression); }
  Typed as_number(Typed value, const Expression& expression);
  Typed scaled(Typed value, std::int64_t factor, Span place);
  Typed sum(const Expression& expression);
  Typed product(const Expression& expression);
  Typed looking_back(const Expression& expression);
  Term comparison(const Expression& left, Span relation, const Expression& right);
  Term member(const Expression& left, const Expression& right);
  std::optional<std::vector<Code>> listed_codes(const Expression& item, const DeclaredSignal& named,
                                                bool in_set);
  [[nodiscard]] const DeclaredSignal* named_type(const Expression& expression) const;
  [[nodiscard]] bool is_value_of(const Expression& expression, const DeclaredSignal& named) const;
  [[nodiscard]] bool mentions_signal(const Expression& expression) const;

  const Scope& scope_;
  Constants& constants_;
  Reporter& reporter_;
  unsigned steps_back_ = 0;
  std::size_t terms_ = 0;
};

/// A whole formula. Reports its errors and abandons the statement.
Term resolve_formula(const Expression& formula, const Scope& scope, Constants& constants,
                     Reporter& reporter);

/// The term `op` of `resolve(operand)` for each operand. All are tried, even if some have errors.
template <class Resolve>
Term of_each_operand(Op op, const Expression& expression, std::size_t count, Resolve&& resolve) {
  Term term{.op = op};
  for (std::size_t i = 0; i < count; ++i) {
    attempt([&] { term.operands.push_back(resolve(expression.operands[i])); });
  }
  if (term.operands.size() < count) throw Abandoned{};
  return term;
}

/// The operator of `!`, `&&`, `||`, `->` or `<->`.
std::optional<Op> connective(Form form);

}  // namespace shieldsynth::language

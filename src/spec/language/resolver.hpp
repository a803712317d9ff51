// Looks up the names of a formula, checks its types, and refuses what is no safety property.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "../draft.hpp"
#include "map_tables.hpp"
#include "real_signals.hpp"
#include "scope.hpp"
#include "shieldsynth/spec/term.hpp"

namespace shieldsynth::language {

/// What formulas are read against.
struct Names {
  const Scope& scope;
  Constants& constants;
  Reporter& reporter;
  MapTables map_tables;
  /// For signals of other formats, whose directions are settled later.
  std::vector<DirectionDemand> demands;
  RealSignals reals;

  /// The port that `name` names. `problem` is the error if it is none, or goes the other way.
  const DeclaredSignal& port(const Expression& name, Direction direction,
                             const std::string& problem);
};

/// One formula that speaks of one step and may look back. It must be written out. The members
/// report errors and abandon the statement.
class StepResolver {
 public:
  explicit StepResolver(Names& names)
      : names_(names),
        scope_(names.scope),
        constants_(names.constants),
        reporter_(names.reporter) {}

  Term condition(const Expression& expression);
  /// A condition in which `design` may stand.
  Term preference(const Expression& expression);
  /// The value of a variable.
  Term value_for(const Expression& expression, const DeclaredSignal& variable);

 private:
  struct Typed {
    Term term;
    Integer low = 0;
    Integer high = 1;
    bool is_condition = true;
    const DeclaredSignal* named = nullptr;  ///< A signal of its type, if its values have names.
    unsigned bits = 0;  ///< Of `bits`, and of a select. Past 64 it is no number, and has no range.
    Integer denominator = 0;  ///< Of a decimal, whose value is the term over this. Else 0.

    [[nodiscard]] Integer parts() const { return std::max<Integer>(denominator, 1); }
    [[nodiscard]] bool is_wide() const;
    [[nodiscard]] std::string description() const;
  };

  /// The value of an expression with a `real`, where `guard` holds.
  struct Piece {
    Linear value;
    Term guard = constant_term(1);
    unsigned steps_back = 0;
    bool reads_design = false;
  };
  using Pieces = std::vector<Piece>;

  // step_resolver.cpp
  void count_term(Span place);
  Term copy(const Term& term, Span place);
  Typed typed(const Expression& expression);
  static Typed of_signal(Op op, const DeclaredSignal& declared);
  Typed name(const Expression& expression);
  Typed constant(const Expression& expression);
  Typed design(const Expression& expression);
  /// Calls `read` under the past operator of `expression`.
  void look_back(const Expression& expression, const std::function<void()>& read);
  Typed past(const Expression& expression);
  [[noreturn]] void fail_type(const Expression& expression, const Typed& found,
                              std::string_view expected, std::string_view advice = "");

  // arithmetic.cpp
  Typed number(const Expression& expression) { return as_number(typed(expression), expression); }
  Typed as_number(Typed value, const Expression& expression);
  Typed scaled(Typed value, Integer factor, Span place);
  /// Brings the numbers to one denominator, and gives it.
  Integer align(std::span<Typed> values, Span place);
  Term compared(Typed left, Span relation, Typed right, Span place);
  /// The operands as numbers with one denominator.
  std::vector<Typed> aligned_operands(const Expression& expression);
  Term in_steps(Typed value, const Rational& step, Span place);
  Typed sum(const Expression& expression);
  Typed product(const Expression& expression);
  Typed division(const Expression& expression);
  Typed extreme(const Expression& expression);
  Typed magnitude(const Expression& expression);
  Typed choice(const Expression& expression);

  // real_comparisons.cpp
  [[nodiscard]] bool is_real(const Expression& expression) const;
  [[noreturn]] void fail_real(Span place, std::string_view problem);
  Term real_less(const Piece& left, const Piece& right, Span place);
  Pieces combined(Form form, const Pieces& left, const Pieces& right, Span place);
  Pieces pieces(const Expression& expression);
  Term real_comparison(const Expression& left, Span relation, const Expression& right, Span whole);

  // words.cpp
  static Typed word(Term term, unsigned bits);
  Typed select(const Expression& expression);
  Term word_of(unsigned bits, Typed value, const Expression& expression);
  [[nodiscard]] bool is_wide_number(const Expression& expression) const;
  Term equals_wide_number(const Expression& tested, const Expression& wide);
  Term plain_comparison(const Expression& left, Span relation, const Expression& right);

  // comparisons.cpp
  Term comparison(const Expression& left, Span relation, const Expression& right, Span whole);
  Term member(const Expression& expression);
  Term between(const Term& tested, Term low, Term high, Span place);
  Term among_codes(const Term& tested, std::vector<Code> codes, Span place);
  const Zone& zone(const Expression& item, const DeclaredSignal& named);
  std::optional<std::vector<Code>> listed_codes(const Expression& item, const DeclaredSignal& named,
                                                bool in_set);

  // named_values.cpp
  [[nodiscard]] const DeclaredSignal* first_named_type(const Expression& expression) const;
  [[nodiscard]] const DeclaredSignal* named_type(const Expression& expression) const;
  [[nodiscard]] bool is_value_of(const Expression& expression, const DeclaredSignal& named) const;
  [[nodiscard]] bool has_type_of(const Expression& expression, const DeclaredSignal& named) const;
  [[nodiscard]] bool mentions_signal(const Expression& expression) const;
  Term code_of(const Expression& expression, const DeclaredSignal& named);

  // flights.cpp
  const DeclaredSignal& vehicle(const Expression& flight);
  Typed leg(const Expression& expression);
  Term crosses(const Expression& expression);
  Typed distance(const Expression& expression);

  Names& names_;
  const Scope& scope_;
  Constants& constants_;
  Reporter& reporter_;
  bool may_read_design_ = false;
  Span past_operator_;  ///< The innermost around, if any.
  unsigned steps_back_ = 0;
  std::size_t terms_ = 0;
};

/// A whole formula that is written out. Reports its errors and abandons the statement.
Term resolve_formula(const Expression& formula, Names& names);

/// The term `op` of `resolve(operand)` for each operand. All are tried, even if some have errors,
/// but for the later rounds of a `sum` or its kin, which would repeat them.
template <class Resolve>
Term of_each_operand(Op op, const Expression& expression, std::size_t count, Resolve&& resolve) {
  const bool repeats =
      expression.mark == "sum" || expression.mark == "any" || expression.mark == "all";
  Term term{.op = op};
  term.operands.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!attempt([&] { term.operands.push_back(resolve(expression.operands[i])); }) && repeats)
      break;
  }
  if (term.operands.size() < count) throw Abandoned{};
  return term;
}

/// Where this step's leg starts. With no `from`, the first step starts where it ends.
Term start_of_leg(const Signal& vehicle);

/// The operator of `!`, `&&`, `||`, `->` or `<->`.
std::optional<Op> connective(Form form);

}  // namespace shieldsynth::language

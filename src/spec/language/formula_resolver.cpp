#include <fmt/format.h>

#include "limits.hpp"
#include "resolver.hpp"

namespace shieldsynth::language {
namespace {

/// Where in a formula a part stands.
struct Surroundings {
  bool may_hold = true;   ///< The formula may need the part to hold,
  bool may_fail = false;  ///< or to fail; then this is the operator that asks for it.
  Span negator;
  Integer steps_ahead = 0;

  [[nodiscard]] Surroundings negated_by(Span mark) const {
    return {may_fail, may_hold, may_hold ? mark : negator, steps_ahead};
  }
  [[nodiscard]] Surroundings either_way(Span mark) const { return {true, true, mark, steps_ahead}; }
};

class FormulaResolver {
 public:
  explicit FormulaResolver(Names& names)
      : step_(names), constants_(names.constants), reporter_(names.reporter) {}

  Term formula(const Expression& expression, const Surroundings& around) {
    const Reporter::Inside inside(reporter_, expression.use);
    if (const std::optional<Op> op = connective(expression.form)) {
      return connected(*op, expression, around);
    }
    switch (expression.form) {
      case Form::always:
      case Form::never:
        return endless(expression, around);
      case Form::until:
        return until(expression, around);
      case Form::next:
        return next(expression, around);
      case Form::within:
      case Form::throughout:
        return window(expression, around);
      case Form::eventually:
        reporter_.fail(expression.mark,
                       expression.operands.size() > 1
                           ? "'eventually' takes no bound; write 'within[n]'"
                           : "'eventually' is no safety property: no step could break it; give it "
                             "a deadline with 'within[n]', or make it a goal, as in 'goal NAME: "
                             "always f -> eventually g'");
      default:
        return step_.condition(expression);
    }
  }

 private:
  Term connected(Op op, const Expression& expression, const Surroundings& around) {
    const Expression& first = expression.operands[0];
    Term term =
        of_each_operand(op, expression, expression.operands.size(), [&](const Expression& operand) {
          if (op == Op::equivalence) return formula(operand, around.either_way(expression.mark));
          const bool flips = op == Op::negation || (op == Op::implication && &operand == &first);
          return formula(operand, flips ? around.negated_by(expression.mark) : around);
        });
    term.place = first.text;
    return term;
  }

  void demand_safety(const Expression& expression, const Surroundings& around,
                     std::string_view bounded_form) {
    if (!around.may_fail) return;
    reporter_.fail(expression.mark,
                   fmt::format("'{}' under a negation is no safety property: no step could break "
                               "it; bound it with '{}'",
                               expression.mark, bounded_form),
                   around.negator, fmt::format("this '{}' negates it", around.negator));
  }

  Term endless(const Expression& expression, const Surroundings& around) {
    const Expression& operand = expression.operands[0];
    if (expression.form == Form::always) {
      demand_safety(expression, around, "throughout[n] ...");
      return forever(formula(operand, around));
    }
    demand_safety(expression, around, "throughout[n] !...");
    return forever(negated(formula(operand, around.negated_by(expression.mark))));
  }

  Term until(const Expression& expression, const Surroundings& around) {
    const bool bounded = expression.operands.size() > 2;
    if (!bounded) demand_safety(expression, around, "until[n]");
    Term term =
        of_each_operand(bounded ? Op::until : Op::weak_until, expression, 2,
                        [&](const Expression& operand) { return formula(operand, around); });
    if (bounded) term.value = constants_.bound(expression.operands[2]);
    return term;
  }

  Term next(const Expression& expression, Surroundings around) {
    const Integer steps =
        expression.operands.size() > 1 ? constants_.bound(expression.operands[1]) : 1;
    around.steps_ahead += steps;
    if (around.steps_ahead > kMaxBound) {
      reporter_.refuse(
          expression.mark,
          fmt::format("this looks ahead more steps than the limit of {}", kMaxBoundText));
    }
    return make_term(Op::next, steps, formula(expression.operands[0], around));
  }

  Term window(const Expression& expression, const Surroundings& around) {
    std::optional<Integer> steps;
    attempt([&] { steps = constants_.bound(expression.operands[1]); });
    Term operand = formula(expression.operands[0], around);
    if (!steps) throw Abandoned{};
    const auto within = [&](Term goal) {
      return make_term(Op::until, *steps, constant_term(1), std::move(goal));
    };
    if (expression.form == Form::within) return within(std::move(operand));
    return negated(within(negated(std::move(operand))));
  }

  StepResolver step_;
  Constants& constants_;
  Reporter& reporter_;
};

}  // namespace

Term resolve_formula(const Expression& formula, Names& names) {
  return FormulaResolver(names).formula(formula, {});
}

}  // namespace shieldsynth::language
